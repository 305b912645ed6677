; DMA_CALL

.include "hardware.inc"
.include "c128.inc"

REU_COMMAND             = $df01
REU_AT_ONCE             = %00010000     ; clear: the transfer waits for a write to REU_TRIGGER
REU_TRIGGER             = $ff00
BANK_BITS               = %00000111
RAM_AND_IO              = %00000101

.proc DMA_CALL
        php
        sei
        lda CPU_PORT
        pha
        and #<~BANK_BITS
        ora #RAM_AND_IO
        sta CPU_PORT
        tya
        and #<~REU_AT_ONCE
        sta REU_COMMAND
        ldy REU_TRIGGER         ; the RAM's own value, so that the write changes nothing
        txa
        eor CPU_PORT
        and #BANK_BITS
        eor CPU_PORT
        sta CPU_PORT
        sty REU_TRIGGER
        pla
        sta CPU_PORT
        plp
        rts
.endproc
