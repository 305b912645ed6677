; The screen editor. CHROUT and CHRIN (io.inc) print and read through it.

.ifndef SCREEN_INC
SCREEN_INC = 1

; Sets up the VIC and the editor, clears the screen, tells PAL from NTSC and starts the clock interrupt.
CINT                    = $ff81

; Tells the screen's size.
;   out: X = 40 columns, Y = 25 rows    keeps: A
SCREEN                  = $ffed

; Reads or moves the cursor. The column counts within the logical line, up to 79.
;   in: carry set to read, or clear to move to row X, column Y    out: X = row, Y = column
PLOT                    = $fff0

.endif
