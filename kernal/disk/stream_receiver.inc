; The drive's end of a stream (stream.s), as commands for loader/commands.s. One writes the taking of a byte into the
; drive's memory while the motor starts, and the other takes a program with that.

LONGEST_WRITE           = 35
pages_left              = $70           ; where M-E leaves the high byte of its address, which is 2
dos_release_bus         = $ea4e         ; and go idle

.macro receiver_commands
        .byte "M-W"
        .word take_stream_byte
        .byte LONGEST_WRITE

; Takes five pairs of bits, 25 cycles apart, of which the first is the start. CLK is low while the drive is not ready.
;   out: A = stream_byte; carry set if it is the checksum; X = 0; interrupts disabled    keeps: Y
taker:  sei
        lda #0
        sta DRIVE_BUS
        ldx #5
wait:   lda DRIVE_BUS
        lsr
        bcc wait
pair:   lda DRIVE_BUS           ; 8 to 17 cycles after the start
        lsr
        rol stream_byte
        lsr
        lsr
        rol stream_byte
        dex
        bne pair
        lda #DRIVE_CLOCK_OUT
        sta DRIVE_BUS
        lda stream_byte
        rts
        .assert * - taker = LONGEST_WRITE, error

        ::RECEIVE_COMMAND = * - routine_start
        execute_what_follows

; Takes a program of up to three pages, and runs it if the checksum is right, with X = 0 and the carry set.
;   in: Y = 0 from the DOS, or else the checksum fails
program_taker:
next:   jsr take_stream_byte
        bcs ended
store:  sta STREAM_ADDRESS,y
        add_to_sum stream_sum
        iny
        bne next
        inc COMMAND_CODE + store + 2 - program_taker
        dec pages_left
        bpl next
ended:  cmp stream_sum
        bne spoilt
        jsr STREAM_ADDRESS
spoilt: jmp dos_release_bus
.endmacro
