; The loops that `kernalkit bench` times. It calls each by its label.

.include "constants.inc"
.include "io.inc"

.export print_page, read_pages, write_pages

LINES           = 24
LETTERS         = 39

place           = $fb           ; word

        rts                     ; for RUN

print_page:
        ldy #LINES
@line:  ldx #LETTERS
@next:  lda #'a'
        jsr CHROUT
        dex
        bne @next
        lda #CARRIAGE_RETURN
        jsr CHROUT
        dey
        bne @line
        rts

; These two move X pages between the open channel and memory from page A on.
read_pages:
        jsr point_at_page
@next:  jsr CHRIN
        sta (place),y
        iny
        bne @next
        inc place + 1
        dex
        bne @next
        rts

write_pages:
        jsr point_at_page
@next:  lda (place),y
        jsr CHROUT
        iny
        bne @next
        inc place + 1
        dex
        bne @next
        rts

point_at_page:
        sta place + 1
        ldy #0
        sty place
        rts
