; The chips and the vectors. Call these with interrupts off.

.ifndef SYSTEM_INC
SYSTEM_INC = 1

; Gives the CIAs, the SID's volume and the 6510's port their defaults, and starts the clock interrupt.
;   keeps: Y
IOINIT                  = $ff84

; Gives the vectors at $0314-$0333 their defaults.
RESTOR                  = $ff8a

; Copies those vectors to a table of 32 bytes, or from it.
;   in: X/Y = the table; carry set to fill it, or clear to set the vectors from it
VECTOR                  = $ff8d

.endif
