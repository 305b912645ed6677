; Clearing the screen, and one row of it.

.include "kernal.inc"
.include "editor.inc"

.import blank_cell, home_cursor, point_at_colours, point_at_row, row_addresses

FILL_STRIPES = 5
STRIPE_CELLS = SCREEN_CELLS / FILL_STRIPES

; Makes every row a line of its own, blanks them, and homes the cursor.
routine clear_screen
        lda screen_page
        ora #LINE_START | PAGE_IN_SCREEN
        tay
        ldx #ROWS                       ; the entry after the last row ends the last line
link:   sty line_links,x
        lda row_addresses-1,x
        cmp #256 - COLUMNS
        bcc same_page_above
        dey
same_page_above:
        dex
        bpl link
        jmp blank_screen
endroutine

; The screen at its usual place is filled by absolute stores; any other, row by row.
routine blank_screen
        ldx #LAST_ROW
        lda screen_page
        cmp #>DEFAULT_SCREEN
        near bne, blank_rows
        ldx text_colour
        ldy #STRIPE_CELLS
fill:   lda #BLANK
        .repeat FILL_STRIPES, stripe
        sta DEFAULT_SCREEN + stripe * STRIPE_CELLS - 1,y
        .endrepeat
        txa
        .repeat FILL_STRIPES, stripe
        sta COLOUR_RAM + stripe * STRIPE_CELLS - 1,y
        .endrepeat
        dey
        bne fill
        near beq, home_cursor           ; always
endroutine

; Blanks rows X to 0, and homes the cursor.
routine blank_rows
next:   jsr blank_row
        dex
        bpl next
        falls_into home_cursor
endroutine

; Fills a row with spaces in the text colour, and leaves the pointers on it.
;   in: X = row    keeps: X
routine blank_row
        jsr point_at_row
        jsr point_at_colours
        ldy #LAST_COLUMN
next:   jsr blank_cell
        dey
        bpl next
        rts
endroutine
