; Printing a character: PETSCII to screen code, quote and insert modes.

.include "kernal.inc"
.include "editor.inc"

.import advance_cursor, obey_control

; Prints on the screen, whatever the output channel. Plain text, away from the edge, takes a path with no calls.
;   in: A = PETSCII    out: carry clear, interrupts enabled    keeps: A, X, Y
routine screen_put
        sta last_character
        pha
        tya
        pha
        lda insert_count
        ora reverse_mode
        near bne, put_any
        sta reading_screen
        lda last_character
        cmp #CODE_QUOTE + 1
        near bcc, put_any
        cmp #CODE_FIRST_GRAPHIC
        near bcs, put_any
        and #%00111111
;   in: A = screen code
entry put_code
        ldy cursor_column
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
        clc
        cli
        rts

edge:   txa
        pha
        jsr advance_cursor
; The end of whatever needed X too.
entry put_done
        pla
        tax
        jmp leave
endroutine

; The rest of screen_put, for any character in any mode. In quote and insert mode a control code shows as a reversed
; character. RETURN always acts, DEL acts between quotes, and INST acts in insert mode.
routine put_any
        txa
        pha
        ldx #0
        stx reading_screen
        lda last_character
        tay
        bmi shifted
        cmp #' '
        bcc control
        jsr track_quotes
        cmp #CODE_FIRST_GRAPHIC
        and #%00111111
        bcc printable
        eor #%01100000
        bcs printable                   ; always

shifted:
        cmp #CODE_PI
        bne not_pi
        lda #CODE_PI_KEY
not_pi: and #<~SHIFTED
        cmp #' '
        ora #%01000000
        bcc control
printable:
        ldx reverse_mode
        beq show
reversed:
        ora #REVERSED
show:   ldx insert_count
        beq store
        dec insert_count
        beq store
        lsr quote_mode                  ; a quote opens nothing while more is to be inserted
store:  tay
        pla
        tax
        tya
        jmp put_code

control:
        cpy #CARRIAGE_RETURN
        beq obey
        cpy #SHIFTED | CARRIAGE_RETURN
        beq obey
        cpy #CODE_INSERT
        beq in_quotes
        ldx insert_count
        bne reversed
        cpy #CODE_DELETE
        beq obey
in_quotes:
        ldx quote_mode
        bne reversed
obey:   jmp obey_control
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
