; The RAM vectors at $0314.

.include "kernal.inc"

.import irq_tick, warm_start, default_nmi, open, close, chkin, chkout, clrchn, chrin, chrout, stop, getin, clall
.import default_load, default_save

; RESTOR: gives the vectors their defaults.
routine restor
        ldx #<default_vectors
        ldy #>default_vectors
        clc
        falls_into vector
endroutine

; VECTOR: copies the vectors to a table (carry set) or from it. A table that is read is never written.
;   in: X/Y = the table
routine vector
        stx load_address
        sty load_address + 1
        ldy #VECTORS_SIZE - 1
next:   lda (load_address),y
        bcc set
        lda irq_vector,y
        sta (load_address),y
set:    sta irq_vector,y
        dey
        bpl next
        rts
endroutine

routine default_vectors
        .addr irq_tick, warm_start, default_nmi, open, close, chkin, chkout, clrchn
        .addr chrin, chrout, stop, getin, clall, warm_start, default_load, default_save
endroutine
