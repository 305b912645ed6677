; Taking keys from the keyboard buffer.

.include "kernal.inc"
.include "editor.inc"

; Takes the oldest key. There must be one, and interrupts must be off.
;   out: A = Y = PETSCII, carry clear, interrupts enabled
routine get_key
        ldy key_buffer
        ldx #0
shift:  inx
        lda key_buffer,x
        sta key_buffer-1,x
        cpx key_count
        bne shift
        dec key_count
        cli
        clc
        tya
        rts
endroutine
