; The tape, device 1. It has no calls of its own: these are the secondary addresses for those of file.inc.

.ifndef TAPE_INC
TAPE_INC = 1

; OPEN
TAPE_OPEN_READ          = 0
TAPE_OPEN_WRITE         = 1
TAPE_OPEN_WRITE_LAST    = 2             ; CLOSE adds the end-of-tape mark

; SAVE, ORed together
TAPE_SAVE_ABSOLUTE      = 1             ; the file always loads where it came from
TAPE_SAVE_LAST          = 2             ; adds the end-of-tape mark

.endif
