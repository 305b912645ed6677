; Tape is not written yet, and gives error 9.

.include "kernal.inc"

.import error_illegal_device

routine tape_open
entry tape_chrin
entry tape_chrout
entry tape_load
entry tape_save
        jmp error_illegal_device
endroutine

; A failed OPEN leaves its file in the table, so CLOSE must still free it.
routine tape_close
        clc
        rts
endroutine
