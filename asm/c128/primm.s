; PRIMM

.include "hardware.inc"
.include "io.inc"
.include "c128.inc"

text                    = $fb           ; borrowed, and given back
return_address          = STACK + 7     ; above the six bytes that are stacked here

.proc PRIMM
        php
        pha
        txa
        pha
        tya
        pha
        lda text
        pha
        lda text + 1
        pha
        tsx
next:   inc return_address,x
        bne fetch
        inc return_address + 1,x
fetch:  lda return_address,x
        sta text
        lda return_address + 1,x
        sta text + 1
        ldy #0
        lda (text),y
        beq done
        jsr CHROUT
        tsx
        jmp next
done:   pla
        sta text + 1
        pla
        sta text
        pla
        tay
        pla
        tax
        pla
        plp
        rts
.endproc
