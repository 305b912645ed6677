; LOAD's hook for a faster transfer.

.include "kernal.inc"

; Declines, so that LOAD goes on with the standard protocol.
;   out: carry clear
routine fast_load
        clc
        rts
endroutine
