; Moving rows: up when the cursor leaves the bottom, and down when a line grows.

.include "kernal.inc"
.include "editor.inc"

.import blank_current_row, find_line_start, measure_line, point_at_colours, point_at_row, row_addresses, select_stop_row

; Where copy_row reads. The editor borrows these from SAVE and LOAD, and gives them back.
code_source     = pointer
colour_source   = end_address
BORROWED_BYTES  = 4
.assert colour_source = code_source + 2, error

; Finds the row after the cursor's line, scrolling until the screen has one.
;   out: X = that row; Z clear
routine make_row_after_line
off_screen:
        jsr scroll_with_cursor
entry row_after_line
        ldx cursor_row
next:   inx
        lda line_links,x
        bpl next
        cpx #ROWS
        bcs off_screen
        rts
endroutine

; Scrolls the first line, of one row or two, off the screen, and pauses if CTRL is down. cursor_row moves up by one
; row less than the text.
;   out: X = cursor_row; the pointers are on the last row
routine scroll_up
        inc cursor_row
; The same, but cursor_row moves with the text.
entry scroll_with_cursor
        dec cursor_row
        dec input_start_row
        lda #LAST_ROW
        sta opened_row
        ldx #0
        jsr move_rows
        bit line_links
        bpl scroll_with_cursor

        jsr select_stop_row
        lda CIA1_PORT_B
        eor #CONTROL_ALONE
        bne done
pause:  nop                             ; 7 cycles a turn, with Y running down from 255
        dex
        bne pause
        dey
        bne pause
        sta key_count
done:   ldx cursor_row
        rts
        same_page pause, done
endroutine

; Moves rows and their links by one, up or down, so that row X is lost and opened_row is left as a blank line.
;   out: X = the blank row, with the pointers on it; Y = 255
routine move_rows
        ldy #BORROWED_BYTES
borrow: lda code_source-1,y
        pha
        dey
        bne borrow

next:   jsr point_at_row
        jsr point_at_colours
        asl line_links,x                ; drops LINE_START, which the source's replaces
        txa
        tay
        cpx opened_row
        beq moved
        iny
        bcc source
        dey
        dey
source: lda line_links,y
        asl
        ror line_links,x
        tya
        tax
        lda row_addresses,x
        sta code_source
        lda line_links,x
        jsr copy_row
again:  always bmi, next
        uncut next, again

moved:  ror line_links,x
        ldy #<-BORROWED_BYTES
give_back:
        pla
        sta .loword(code_source + BORROWED_BYTES - 256),y
        iny
        bne give_back
        jmp blank_current_row
endroutine

; Copies a row and its colours onto the row of line_pointer.
;   in: A = the source's link, code_source = its low address byte    out: Y = 255, N set    keeps: X
routine copy_onto_current_row
        tay
        jsr point_at_colours
        tya
entry copy_row                          ; in: also colour_pointer
        and #PAGE_IN_SCREEN
        tay
        ora screen_page
        sta code_source+1
        tya
        ora #>COLOUR_RAM
        sta colour_source+1
        lda code_source
        sta colour_source
        ldy #LAST_COLUMN
copy:   lda (code_source),y
        sta (line_pointer),y
        lda (colour_source),y
        sta (colour_pointer),y
        dey
        bpl copy
done:   rts
        same_page copy, done
endroutine

; Adds a blank row to the cursor's line, pushing the rows below it down.
routine open_row
        jsr row_after_line
; Adds row X, which starts a line, to the line above it.
;   in: Z clear if the rows from there on are to make way
entry extend_line
        beq join
entry open_row_x
        stx opened_row
entry open_chosen_row                   ; in: opened_row
        ldx #LAST_ROW
        jsr move_rows
join:   asl line_links+1,x              ; row X hands its LINE_START to the row below
        asl line_links,x
        ror line_links+1,x
        lsr line_links,x
        jsr find_line_start
        jmp measure_line
endroutine
