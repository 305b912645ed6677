; Channels, characters and the status. The error numbers and status bits are in constants.inc.

.ifndef IO_INC
IO_INC = 1

; Makes an open file the input.
;   in: X = file number    out: carry set and A = 3, 5 or 6    keeps: Y, on success
CHKIN                   = $ffc6

; Makes an open file the output.
;   in: X = file number    out: carry set and A = 3, 5 or 7    keeps: Y, on success
CHKOUT                  = $ffc9

; Releases bus devices, and goes back to the keyboard and the screen.
;   keeps: Y
CLRCHN                  = $ffcc

; Reads a byte from the input. The keyboard waits for a whole edited line, and ends it with RETURN.
;   out: A; READST tells the end of a file, and errors    keeps: Y
CHRIN                   = $ffcf

; Writes a byte to the output.
;   in: A    out: carry set on an error    keeps: A, X, Y
CHROUT                  = $ffd2

; As CHRIN, but the keyboard and RS-232 give 0 at once when nothing has come.
;   out: A
GETIN                   = $ffe4

; Reads the status of the current device. That of RS-232 is cleared by reading it.
;   out: A    keeps: X, Y
READST                  = $ffb7

; Chooses which messages the KERNAL prints.
;   in: A = bit 7 for SEARCHING, LOADING and the like, bit 6 for I/O ERROR    keeps: X, Y
SETMSG                  = $ff90

.endif
