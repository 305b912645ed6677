; CLOSE_ALL

.include "ram.inc"
.include "file.inc"
.include "io.inc"
.include "c128.inc"

.proc CLOSE_ALL
        pha
        cmp input_device
        beq in_use
        cmp output_device
        bne search
in_use: jsr CLRCHN
search: pla                     ; CLOSE reorders the table, so each search starts afresh
        ldx open_file_count
next:   dex
        bmi done
        cmp file_devices,x
        bne next
        pha
        lda file_numbers,x
        jsr CLOSE
        jmp search
done:   rts
.endproc
