; LKUPLA and LKUPSA

.include "ram.inc"
.include "constants.inc"
.include "c128.inc"

.proc LKUPLA
        ldx open_file_count
next:   dex
        bmi not_open
        cmp file_numbers,x
        bne next
        beq describe            ; always
.endproc

.proc LKUPSA
        pha
        tya
        ora #COMMAND_DATA
        ldx open_file_count
next:   dex
        bmi none
        cmp file_secondaries,x
        bne next
        pla
        jmp describe
none:   pla
.endproc

not_open:
        sec
        rts

;   in: X = slot
.proc describe
        ldy file_secondaries,x
        lda file_numbers,x
        pha
        lda file_devices,x
        tax
        pla
        clc
        rts
.endproc
