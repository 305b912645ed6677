; A stream of bytes to a 1541, at about 200 cycles each: first a program for the drive, and for SAVE the file.
; stream_receiver.inc has the other end.
;
; The drive releases CLK when it is ready for a byte. The computer then pulls DATA, and sets four pairs of bits at
; fixed cycles. The last byte is a checksum, which starts with CLK low as well. A call of the DOS under ATN looks like
; a wrong one, so the drive never stays in a stream that the computer has left.

.include "loader/loader.inc"

.import command_drive, await_clock_low, release_lines, loader_program, saver_program, receive_file, stream_file
.import RECEIVE_COMMAND, LAST_FILE_NAME

BUS                     = CIA2_PORT_A
TWO_LINES               = BUS_CLOCK_OUT | BUS_DATA_OUT

; Sends the program for LOAD or for SAVE, by the secondary address. The screen's bad lines end during the command.
;   out: goes on at receive_file or stream_file, with the screen's VIC_CONTROL on the stack
routine upload_program
        blank_screen
        ldx #<RECEIVE_COMMAND
        ldy #<(LAST_FILE_NAME - RECEIVE_COMMAND)
        jsr command_drive
        and #VIC_BANK_BITS | RS232_TXD
        sta port_at_rest
        lda #$ff                ; 2.8 ms
        jsr await_clock_low
        lda secondary_address
        lsr
        php
        lda #<loader_program
        ldx #>loader_program
        bcc chosen
        lda #<saver_program
        ldx #>saver_program
chosen: sta target
        stx target + 1
        sty block_sum
next:   lda (target),y
        cmp #END_OF_PROGRAM
        beq ended
        jsr stream_byte_out
        iny
        bne next
        inc target + 1
        always bne, next
ended:  jsr end_stream
        plp
        bcs stream_file
        stx block_sum
        jmp receive_file
        uncut next, ended
endroutine

; These send the checksum, or A. The numbers are cycles since the start.
;   out: X = 0; interrupts disabled    keeps: Y
routine end_stream
        lda block_sum
        pha
        ldx #TWO_LINES
        always bne, busy
entry stream_byte_out
        pha
        add_to_sum block_sum
        ldx #BUS_DATA_OUT
busy:   cli
        sei
        bit BUS
        bvc busy
        txa
        ora port_at_rest
start:  sta BUS                 ;  0
        pla
        ror
        ror
        ldx #4
pair:   pha
        and #TWO_LINES
        ora port_at_rest
        sta BUS                 ; 22, 47, 72, 97
        pla
        rol
        rol
        dex
again:  bne pair
        lda #<~TWO_LINES
done:   jmp release_lines       ; 122
        same_page pair, again
        uncut stream_byte_out, done
endroutine
