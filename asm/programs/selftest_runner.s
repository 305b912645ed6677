; Runs cases on the C64 itself (docs/self-test.md). `kernalkit self-test` fills in the report, and appends a script.
;
; The cases own the zero page and the KERNAL's pages, so this code keeps its pointers in its own operands. It works with
; interrupts off and the tick's timer frozen: to the KERNAL, no time passes between two steps.

.include "hardware.inc"
.include "ram.inc"
.include "constants.inc"
.include "system.inc"
.include "screen.inc"

.export report, script, show_verdict, read_buffer, read_count
.export result_a, result_x, result_y, result_flags, WAIT_LOOP_CYCLES

RESTING_STACK    = $f6                  ; as in the harness
BANK_BITS        = %00000111
WATCHDOG_PERIODS = 128                  ; of 65,536 cycles
COUNT_TIMER_A    = %01000000
WAIT_LOOP_CYCLES = 20
REPORT_SCREEN    = $0400
CELLS            = 1000
DEBUG_EXIT       = $d7ff                ; emulators end with the value written; on a C64 it is no register
WHITE            = 1
RED              = 2
GREEN            = 5
BLUE             = 6

.code
        sei
        cld
        lda #0
        sta CIA1_PORT_A
:       ldx CIA1_PORT_B                 ; RETURN may still be down
        inx
        bne :-

; Takes the state that each case starts from: the machine as it is, less the traces of BASIC and of loading.
        .macro clear first, last
                ldx #last - first + 1
:               sta a:first - 1,x
                dex
                bne :-
        .endmacro
        clear $02, tape_buffer_pointer - 1
        clear tape_buffer_pointer + 2, current_key
        clear rs232_input_ring, $ff
        clear $0200, memory_bottom - 1
        jsr RESTOR
        ldx #0
:       lda $00,x
        sta saved_pages,x
        lda $0200,x
        sta saved_pages + $100,x
        lda $0300,x
        sta saved_pages + $200,x
        inx
        bne :-

next_operation:
        ldx #RESTING_STACK
        txs
        jsr fetch
        tax
        lda #>(next_operation - 1)
        pha
        lda #<(next_operation - 1)
        pha
        lda operations + 1,x
        pha
        lda operations,x
        pha
        rts

; An operation's code is exported as OP_name.
.macro operation name
        .export .ident(.concat("OP_", .string(name))): absolute = * - operations
        .addr name - 1
.endmacro

operations:
        operation begin_case
        operation give_verdict
        operation finish
        operation store
        operation compare
        operation compare_screen
        operation within
        operation add_to_sum
        operation keep_sum
        operation compare_sum
        operation hide_roms
        operation show_roms
        operation thaw
        operation freeze
        operation aim
        operation call
        operation print
        operation read_bytes
        operation read_line
        operation read_file
        operation wait_loops
        operation wait_jiffies

; Reading the script

;   out: A = the next byte    keeps: X, Y
fetch:  lda script
        script_pointer = * - 2
        inc script_pointer
        bne :+
        inc script_pointer + 1
:       rts

; Copies the next Y bytes to operands + X.
fetch_operands:
        jsr fetch
        sta operands,x
        inx
        dey
        bne fetch_operands
        rts

; Data is packed: N and then N bytes, or $80 + N and a byte to repeat N times. A 0 ends it.
;   out: A = the next byte, or carry set at the end
fetch_data:
        lda packet
        asl a
        bne in_packet
        jsr fetch
        sta packet
        asl a
        bne take
        sec
        rts
in_packet:
        bcs give
take:   jsr fetch
        sta data_byte
give:   dec packet
        lda data_byte
        clc
        rts

; The cursor runs through memory.
fetch_cursor:
        jsr fetch
        sta cursor
        jsr fetch
        sta cursor + 1
        rts

;   out: A = the byte under the cursor, which moves on    keeps: X, Y
peek:   lda a:0
        cursor = * - 2
advance:
        inc cursor
        bne :+
        inc cursor + 1
:       rts

;   keeps: X
poke:   ldy cursor
        sty poked
        ldy cursor + 1
        sty poked + 1
        sta a:0
        poked = * - 2
        jmp advance

; Cases and verdicts

; Operands: the address after the case, its number as three screen codes, and 1 if it bears the watchdog.
begin_case:
        ldx #case_end - operands
        ldy #6
        jsr fetch_operands
        jsr reset_machine
        jsr await_interrupt
        lda case_watched
        beq freeze
        ldx #1
:       lda failure_vector,x
        sta brk_vector,x
        sta nmi_vector,x
        lda #$ff
        sta CIA2_TIMER_A,x
        lda watchdog_periods,x
        sta CIA2_TIMER_B,x
        dex
        bpl :-
        lda #CIA_FORCE_LOAD | CIA_START
        sta CIA2_CONTROL_A
        ora #COUNT_TIMER_A
        sta CIA2_CONTROL_B
        lda #CIA_ENABLE | CIA_TIMER_B_BIT
        sta CIA2_INTERRUPTS

; Stops the tick's timer.
freeze: lda CIA1_CONTROL_A
        sta tick_control
        and #<~CIA_START
        sta CIA1_CONTROL_A
        rts

; Lets it go on, if it was running.
thaw:   lda tick_control
        sta CIA1_CONTROL_A
        rts

reset_machine:
        lda saved_pages + CPU_PORT
        sta CPU_PORT
        lda saved_pages + CPU_DIRECTION
        sta CPU_DIRECTION
        lda #CIA_ALL_SOURCES
        sta CIA2_INTERRUPTS
        lda CIA2_INTERRUPTS
        ldx #0
        stx packet
:       lda saved_pages,x
        sta $00,x
        lda saved_pages + $100,x
        sta $0200,x
        lda saved_pages + $200,x
        sta $0300,x
        inx
        bne :-
        jsr IOINIT
        jsr CINT
        sei
        lda CIA1_INTERRUPTS
        rts

; Notes the case's number, unless its entry has failed before, and skips the rest of it. Also reached by BRK and NMI.
case_failed:
        sei
        cld
        lda first_failure
        bne skip_case
        ldx #2
:       lda case_number,x
        sta first_failure,x
        dex
        bpl :-
skip_case:
        lda case_end
        sta script_pointer
        lda case_end + 1
        sta script_pointer + 1
        jmp next_operation

; Judges the cases since the last verdict. Operand: the place in the report.
give_verdict:
        jsr fetch_cursor
        ldx #pass_text - texts
        lda first_failure
        beq :+
        sta has_failed
        ldx #fail_text - texts
:       jsr write_text
        stx first_failure
        rts

;   in: X = the text's offset    out: X = 0
write_text:
        lda texts,x
        beq :+
        jsr poke
        inx
        bne write_text
:       tax
        rts

; Shows the report, with no help from the KERNAL's editor. Operand: the place for the overall verdict.
finish: jsr reset_machine
        jsr fetch_cursor
        ldx #all_passed_text - texts
        lda has_failed
        beq :+
        ldx #some_failed_text - texts
:       jsr write_text
        ldx #CELLS / 4
:       .repeat 4, quarter
        lda report + quarter * CELLS / 4 - 1,x
        sta REPORT_SCREEN + quarter * CELLS / 4 - 1,x
        lda #WHITE
        sta COLOUR_RAM + quarter * CELLS / 4 - 1,x
        .endrepeat
        dex
        bne :-
        lda #BLUE
        sta VIC_BACKGROUND
        lda #GREEN
        ldy has_failed
        beq show_verdict
        lda #RED
        inx
show_verdict:
        sta VIC_BORDER
        stx DEBUG_EXIT
halt:   jmp halt

; Memory

; Operands: an address and data.
store:  jsr fetch_cursor
:       jsr fetch_data
        bcs done
        jsr poke
        jmp :-

; Operands: a cell of the screen, wherever that is, and data.
compare_screen:
        jsr fetch_cursor
        clc
        adc screen_page
        sta cursor + 1
        jmp compare_data

; Operands: an address and data.
compare:
        jsr fetch_cursor
compare_data:
        jsr fetch_data
        bcs done
        jsr peek
        cmp data_byte
        beq compare_data
        jmp case_failed

; Checks that (byte AND mask) - least, modulo 256, is at most span. Operands: address, mask, least, span.
within: jsr fetch_cursor
        ldx #mask - operands
        ldy #2
        jsr fetch_operands
        jsr peek
        and mask
        sec
        sbc least
        sta data_byte
        jsr fetch
        cmp data_byte
        bcs done
        jmp case_failed

; Adds to a Fletcher checksum. Operands: an address, and the one after the last.
add_to_sum:
        jsr fetch_cursor
        jsr fetch
        tax
        jsr fetch
        tay
:       jsr peek
        clc
        adc sum
        sta sum
        adc sum + 1
        sta sum + 1
        cpx cursor
        bne :-
        cpy cursor + 1
        bne :-
done:   rts

; Checks the sum against the one that was kept. Both operations start a new one.
compare_sum:
        ldx kept_sum
        ldy kept_sum + 1
        jsr keep_sum
        cpx kept_sum
        bne :+
        cpy kept_sum + 1
        beq done
:       jmp case_failed

;   keeps: X, Y
keep_sum:
        lda sum
        sta kept_sum
        lda sum + 1
        sta kept_sum + 1
        lda #0
        sta sum
        sta sum + 1
        rts

hide_roms:
        lda CPU_PORT
        sta banks
        and #<~BANK_BITS
        sta CPU_PORT
        rts

show_roms:
        lda banks
        sta CPU_PORT
        rts

; Calls

; Operands: A, X, Y and the flags for the calls that follow, and a JMP instruction to their target.
aim:    ldx #input_a - operands
        ldy #7
        jmp fetch_operands

call:   pla
        sta return_address
        pla
        sta return_address + 1
        tsx
        stx stack_before
        jsr thaw
        lda input_flags
        pha
        lda input_a
        ldx input_x
        ldy input_y
        plp
        jsr target
        php
        sei
        cld
        sta result_a
        stx result_x
        sty result_y
        pla
        sta result_flags
        tsx
        cpx stack_before
        bne failed
        lda return_address + 1
        pha
        lda return_address
        pha
        jmp freeze

; Calls the target with each byte in A, until one call sets the carry. Operand: data.
print:  jsr fetch_data
        bcs return
        sta input_a
        jsr call
        lda result_flags
        lsr a
        bcc print
:       jsr fetch_data
        bcc :-
        rts

; Operand: how many.
read_bytes:
        jsr fetch
        sta read_wanted
        jsr read_first
:       cpx read_wanted
        beq return
        jsr read_next
        jmp :-

read_line:
        jsr read_first
:       cmp #CARRIAGE_RETURN
        beq return
        jsr read_next
        jmp :-

read_file:
        jsr read_first
:       lda status
        bne return
        jsr read_next
        jmp :-

;   out: A = the byte, X = how many there are now
read_first:
        lda #0
        sta read_count
read_next:
        jsr call
        ldx read_count
        lda result_a
        sta read_buffer,x
        inx
        stx read_count
        bne return
failed: jmp case_failed
return:
        rts

; Time

; Operand: a word, the number of loops of WAIT_LOOP_CYCLES.
wait_loops:
        jsr fetch
        tax
        jsr fetch
        tay
        inx
        iny
        jsr thaw
        cli
:       jsr return                    ; 12
        bit status                      ; 15
        dex                             ; 17
        bne :-                          ; 20
        dey
        bne :-
        sei
        jmp freeze

; Operand: how many.
wait_jiffies:
        jsr fetch
        tay
        jsr thaw
:       jsr await_interrupt
        dey
        bne :-
        jmp freeze

; An interrupt shows by what it leaves below the stack pointer.
;   keeps: Y
await_interrupt:
        tsx
        lda #0
        sta STACK,x
        cli
:       lda STACK,x
        beq :-
        sei
        rts

.data

; Screen codes for the letters
.repeat 26, letter
        .charmap $41 + letter, 1 + letter
.endrepeat

texts:
pass_text:              .byte "PASS", 0
fail_text:              .byte "FAIL #"
first_failure:          .byte 0, 0, 0, 0
all_passed_text:        .byte "PASSED", 0
some_failed_text:       .byte "FAILED", 0

failure_vector:         .addr case_failed
watchdog_periods:       .word WATCHDOG_PERIODS

operands:
case_end:               .res 2
case_number:            .res 3
case_watched:           .res 1
mask:                   .res 1
least:                  .res 1
input_a:                .res 1
input_x:                .res 1
input_y:                .res 1
input_flags:            .res 1
target:                 .res 3

result_a:               .res 1
result_x:               .res 1
result_y:               .res 1
result_flags:           .res 1
return_address:         .res 2
stack_before:           .res 1
packet:                 .res 1
data_byte:              .res 1
tick_control:           .res 1
banks:                  .res 1
sum:                    .res 2
kept_sum:               .res 2
has_failed:             .res 1
read_wanted:            .res 1
read_count:             .res 1
read_buffer:            .res 256
saved_pages:            .res 3 * 256
report:                 .res CELLS
script:
