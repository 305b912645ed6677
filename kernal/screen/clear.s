; Clearing the screen, and one row of it.

.include "kernal.inc"
.include "editor.inc"

.import home_cursor, point_at_colours, point_at_row, row_addresses

FILL_STRIPES = 6                        ; they overlap a little
STRIPE_CELLS = (SCREEN_CELLS + FILL_STRIPES - 1) / FILL_STRIPES

.macro fill_stripes start
        .repeat ::FILL_STRIPES, stripe
        sta start + stripe * (SCREEN_CELLS - STRIPE_CELLS) / (FILL_STRIPES - 1) - 1,y
        .endrepeat
.endmacro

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
        jsr blank_default_screen
        beq blanked
        ldx #LAST_ROW
next:   jsr blank_row
        dex
        bpl next
blanked:
        falls_into home_cursor
endroutine

; Blanks the screen quickly, by absolute addresses, if it is at its usual place.
;   out: Z set if it is
routine blank_default_screen
        lda screen_page
        cmp #>DEFAULT_SCREEN
        bne done
        ldx text_colour
        ldy #STRIPE_CELLS
fill:   lda #BLANK
        fill_stripes DEFAULT_SCREEN
        txa
        fill_stripes COLOUR_RAM
        dey
        bne fill
done:   rts
endroutine

; Fills a row with spaces in the text colour, and leaves the pointers on it.
;   in: X = row    keeps: X
routine blank_row
        jsr point_at_row
        jsr point_at_colours
        ldy #LAST_COLUMN
        jmp blank_up_to_column
endroutine

; Blanks the current line from column Y back to its start.
;   keeps: X
routine blank_up_to_column
next:   lda text_colour
        sta (colour_pointer),y
        lda #BLANK
        sta (line_pointer),y
        dey
        bpl next
        rts
endroutine
