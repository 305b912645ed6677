; Printing a character: PETSCII to screen code, quote and insert modes.

.include "kernal.inc"
.include "editor.inc"

.import advance_cursor, obey_control, write_cell

CODES_IN_GROUP  = 32                    ; PETSCII maps to screen codes group by group
SHOWN_SHIFTED   = %01000000             ; in the screen code of a SHIFTED character

.macro use_inserted_cell done
        dec insert_count
        beq done
        lsr quote_mode                  ; a quote opens nothing while more is to be inserted
.endmacro

; Prints on the screen, whatever the output channel. A letter, away from the edge, takes the shortest path.
; In quote and insert mode a control code shows as a reversed character, but RETURN always acts, DEL acts between
; quotes, and INST acts in insert mode.
;   in: A = PETSCII    out: carry clear, interrupts enabled    keeps: A, X, Y
routine screen_put
        sta last_character
        pha
        tya
        pha
.ifndef ::FASTEST_EDITOR
        txa
        pha
.endif
        ldy #0
        sty reading_screen
        lda last_character
        eor #'@'
        cmp #CODES_IN_GROUP
        bcs not_letter
printable:                              ; A = screen code
        ldy reverse_mode
        beq show
reversed:
        ora #REVERSED
show:   ldy insert_count
.ifdef ::FASTEST_EDITOR                 ; makes no call, and stacks X only where it is needed
        bne inserted
store:  ldy cursor_column
        sta (line_pointer),y
        follow_line_pointer
        lda text_colour
        sta (colour_pointer),y
        lda #BLINK_AFTER_PRINT
        sta blink_countdown
        cpy #LAST_COLUMN
        bcs edge
        inc cursor_column
leave:  pla
        tay
        pla
        cli
        rts

edge:   txa
        pha
        jsr advance_cursor
; The end of whatever needed X too.
entry put_done
        pla
        tax
        clc
        bcc leave                       ; always

inserted:
        use_inserted_cell store
        bpl store                       ; always
.else
        beq store
        use_inserted_cell store
store:  ldx text_colour
        jsr write_cell
        cpy #LAST_COLUMN
        bcc inside
        jsr advance_cursor
        skip_next_word
inside: inc cursor_column
entry put_done
        pla
        tax
        pla
        tay
        pla
        clc
        cli
        rts
.endif

not_letter:
        asl                             ; drops SHIFTED
        eor #(CARRIAGE_RETURN ^ '@') * 2
        beq obey
        lda last_character
        bmi shifted
        cmp #' '
        bcc control
        jsr track_quotes
        cmp #CODE_FIRST_GRAPHIC
        bcc printable
        sbc #CODES_IN_GROUP             ; its screen code, which what follows leaves as it is
shifted:
        cmp #CODE_PI
        bne not_pi
        lda #CODE_PI_KEY
not_pi: and #<~SHIFTED
        cmp #' '
        ora #SHOWN_SHIFTED
        bcs printable

control:
        cmp #SHOWN_SHIFTED | CODE_DELETE
        beq in_quotes
        ldy insert_count
        bne reversed
        cmp #CODE_DELETE
        beq obey
in_quotes:
        ldy quote_mode
        bne reversed
obey:
.ifdef ::FASTEST_EDITOR
        txa
        pha
.endif
        falls_into obey_control
endroutine

; Flips quote mode at a quotation mark.
;   in: A = PETSCII    keeps: A, X, Y
routine track_quotes
        cmp #CODE_QUOTE
        bne done
        lda #1
        eor quote_mode
        sta quote_mode
        lda #CODE_QUOTE
done:   rts
endroutine
