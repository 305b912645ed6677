; The steps through a copy of a block that reading and writing share. These keep X and Y.

.include "kernal.inc"
.include "tape/recording.inc"

.import rewind_pointer

;   out: A = twice the count that is left, Z set at its end
routine count_down
        dec countdown
        lda countdown
        asl
        rts
endroutine

;   in: A = 0
routine begin_payload
        sta checksum
        falls_into rewind_pointer
endroutine

;   out: A = the checksum
routine add_to_checksum
        eor checksum
        sta checksum
        rts
endroutine
