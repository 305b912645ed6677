; The jiffy clock, which counts 60 a second, and the STOP key, which is sampled with it.

.ifndef TIME_INC
TIME_INC = 1

; Sets the clock, and enables interrupts.
;   in: A, X, Y = jiffies, lowest byte first    keeps: A, X, Y
SETTIM                  = $ffdb

; Reads the clock, and enables interrupts.
;   out: A, X, Y = jiffies, lowest byte first
RDTIM                   = $ffde

; Counts one jiffy, starts again after 24 hours, and samples the STOP key. The clock interrupt calls it.
;   keeps: Y
UDTIM                   = $ffea

; If STOP was down at the last sample, does as CLRCHN and empties the key buffer.
;   out: Z set if so; otherwise A = the keyboard row that holds STOP    keeps: Y
STOP                    = $ffe1

.endif
