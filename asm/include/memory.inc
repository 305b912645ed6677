; The limits of memory.

.ifndef MEMORY_INC
MEMORY_INC = 1

; Clears pages 0, 2 and 3, finds the top of RAM, and sets the limits, the screen page and the tape buffer.
; It clears the vectors too: call it with interrupts off, and RESTOR next.
RAMTAS                  = $ff87

; Reads or sets the first address above the user's RAM.
;   in: carry set to read, or clear to set from X/Y    out: X/Y    keeps: A
MEMTOP                  = $ff99

; Reads or sets the first address of the user's RAM.
;   in: carry set to read, or clear to set from X/Y    out: X/Y    keeps: A
MEMBOT                  = $ff9c

; Tells where the I/O chips are.
;   out: X/Y = $DC00    keeps: A
IOBASE                  = $fff3

.endif
