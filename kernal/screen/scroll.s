; Moving rows: up when the cursor leaves the bottom, and down when a line grows.

.include "kernal.inc"
.include "editor.inc"

.import blank_row, find_line_start, measure_line, point_at_colours, point_at_row, select_stop_row

; Where move_rows writes. The editor borrows these from SAVE and LOAD, and gives them back.
code_target     = pointer
colour_target   = end_address
BORROWED_BYTES  = 4
.assert colour_target = code_target + 2, error

; Moves the cell at offset + Y of the usual screen up by a row.
.macro lift_cell offset
        lda DEFAULT_SCREEN + offset,y
        sta DEFAULT_SCREEN + offset - COLUMNS,y
        lda COLOUR_RAM + offset,y
        sta COLOUR_RAM + offset - COLUMNS,y
.endmacro

; Exchanges bit 7 of row X's link with bit 0 of A.
.macro exchange_link
        asl line_links,x
        ror
        ror line_links,x
        asl
        rol
.endmacro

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
        jsr lift_rows
        lda #1
link:   exchange_link
        dex
        bpl link
        bit line_links
        bpl scroll_with_cursor

        jsr select_stop_row
        lda CIA1_PORT_B
        eor #CONTROL_ALONE
        bne done
pause:  nop                             ; 7 cycles a turn, with X and Y running down from 255
        dex
        bne pause
        dey
        bne pause
        sta key_count
done:   ldx cursor_row
        rts
endroutine

; Moves all rows up by one, and blanks the last. The screen at its usual place is moved by absolute addresses.
;   out: X = LAST_ROW, with the pointers on it; Y = 255
routine lift_rows
        ldx #0
        lda #LAST_ROW
        ldy screen_page
        cpy #>DEFAULT_SCREEN
        near bne, move_rows
        tax
.ifdef ::FASTEST_EDITOR
        ldy #LAST_COLUMN
        jmp lift_upper_rows
.else
        ldy #COLUMNS
        .repeat 4, page                 ; by pages of the source, so that no read crosses one: 23 cycles a cell
:       lift_cell page * 256            ; what lies past the screen's end lands in the last row
        iny
        bne :-
        .endrepeat
        jmp blank_row
.endif
endroutine

.ifdef FASTEST_EDITOR
; With room for 250 bytes more, a whole column moves in one turn of the loop: 18 cycles a cell. In halves, they pack.
routine lift_upper_rows
        .repeat ::LAST_ROW / 2, row
        lift_cell (1 + row) * COLUMNS
        .endrepeat
        jmp lift_lower_rows
endroutine

routine lift_lower_rows
        .repeat ::LAST_ROW / 2, row
        lift_cell (1 + LAST_ROW / 2 + row) * COLUMNS
        .endrepeat
        lda #BLANK
        sta DEFAULT_SCREEN + LAST_ROW * COLUMNS,y
        lda text_colour
        sta COLOUR_RAM + LAST_ROW * COLUMNS,y
        dey
        bmi done
        jmp lift_upper_rows
done:   jsr point_at_row
        jmp point_at_colours
endroutine
.endif

; Moves rows by one, up or down, so that row X is lost and row A is left blank.
;   out: X = the blank row, with the pointers on it
routine move_rows
        sta opened_row
        ldy #BORROWED_BYTES
borrow: lda code_target-1,y
        pha
        dey
        bne borrow
        beq point                       ; always, and with nothing to copy

next_row:
        lda line_pointer
        sta code_target
        sta colour_target
        lda line_pointer+1
        sta code_target+1
        lda colour_pointer+1
        sta colour_target+1
        ldy #COLUMNS
        inx
        bcc point
        dex
        dex
point:  jsr point_at_row
        jsr point_at_colours
        bne copy_test                   ; always
copy:   lda (line_pointer),y
        sta (code_target),y
        lda (colour_pointer),y
        sta (colour_target),y
copy_test:
        dey
        bpl copy
        cpx opened_row
        bne next_row

give_back:
        pla
        iny
        sta code_target,y
        cpy #BORROWED_BYTES - 1
        bne give_back
        jmp blank_row
endroutine

; Adds a blank row to the cursor's line, pushing the rows below it down.
routine open_row
        jsr row_after_line
; Adds row X to the line above it.
;   in: Z clear if the rows from there on are to make way
entry extend_line
        beq join
        txa
        ldx #LAST_ROW
        jsr move_rows
link:   exchange_link                   ; the first flag does not matter: that row is joined below
        inx
        cpx #ROWS
        bne link
        ldx opened_row
join:   asl line_links,x
        lsr line_links,x
        asl line_links+1,x
        sec
        ror line_links+1,x
        jsr find_line_start
        jmp measure_line
endroutine
