; The computer's end of a fast SAVE to a 1541. The DOS opens the file as on stock, and saver.s writes it.

.include "loader/loader.inc"

.import save_opened, close_saved_file, close_and_break, stream_byte_out, end_stream, rewind_pointer
.import STOP

BUS                     = CIA2_PORT_A

; Whatever goes wrong, the drive puts the file back as it was just after OPEN, and the standard protocol starts over.
;   in: the screen's VIC_CONTROL on the stack
routine stream_file
        jsr rewind_pointer
        jsr stream_byte_out
        lda pointer + 1
        jsr stream_byte_out
page:   ldy #0                  ; for every page, since STOP's vector may lead to code that changes it
next:   lda pointer             ; with a call of pointer_at_end, each block would just miss its sector
        cmp end_address
        lda pointer + 1
        sbc end_address + 1
        bcs ended
        lda (pointer),y
        jsr stream_byte_out
        inc pointer
again:  bne next
        uncut next, again
        inc pointer + 1
        jsr STOP
        bne page
        iny
ended:  jsr end_stream
        pla
        sta VIC_CONTROL
        cli
        tya
        bne close_and_break
        bit BUS                 ; a drive that is still with us holds CLK alone,
        bvs save_opened
        bpl save_opened
busy:   bit BUS                 ; and exchanges that for DATA when it has verified all
        bvc busy
        bmi save_opened
        always bpl, close_saved_file
endroutine
