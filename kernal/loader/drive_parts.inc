; How each image holds the program of drive.s, and makes sure that it has arrived whole.

; After any change to that program, the test "[loader]" tells the new value: see start_up.
BALANCE                 = $bb

.ifdef DISK_IMAGE
; Here it is one piece, which its receiver checks and starts at the first byte.
.macro first_part
        drive_program loader_program, STREAM_ADDRESS
.endmacro

.macro next_part name, address
.endmacro

.macro end_of_parts
        .byte END_OF_PROGRAM
        .reloc
.endmacro
.else
; The upload sends start_up first. That runs the rest only if the sum of all, with its carries, is 0.
.macro first_part
        drive_program drive_part_1, PART_1_ADDRESS
start_up:
        lda #BUSY
        sta DRIVE_BUS
        ldx #PART_SIZE
        clc
@add:   adc program_end - PART_SIZE - 1,x
        adc PART_2_ADDRESS - 1,x
        adc PART_1_ADDRESS - 1,x
        dex
        bne @add
        tay
        beq @whole
        stx DRIVE_BUS
        rts
@whole:
.endmacro

.macro next_part name, address
        .assert * = address, error, "cut the program elsewhere"
        .reloc
        drive_program name, address
.endmacro

.macro end_of_parts
program_end:
        .assert * <= PART_3_ADDRESS + PART_SIZE, error, "cut the program elsewhere"
        .reloc

; For the test of BALANCE
.export drive_part_3_end := *, drive_part_1_last := drive_part_1 + PART_SIZE - 1
.export drive_balance := drive_part_2 + at_rest - PART_2_ADDRESS
.endmacro
.endif
