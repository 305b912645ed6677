; Takes a typed line that BASIC has refused, and obeys it if it starts with one of the wedge's marks. BASIC and its
; extensions therefore come first, and programs are neither slowed nor changed.

.include "kernal.inc"
.include "editor.inc"
.include "basic/basic.inc"
.include "disk/wedge.inc"

.import CLRCHN, screen_put, basic_leave_at_end, basic_parse_load, parse_load_arguments
.import wedge_ask_drive, wedge_load, wedge_load_and_run, wedge_load_code, wedge_save

; Stands before BASIC's own error handler.
;   in: X = error number
routine obey_or_report_error
        cpx #BASIC_ERROR_SYNTAX
        bne report
        .assert <input_line = 0, error
        lda text_pointer                ; refused at its first character,
        ora input_device                ; and typed
        bne report
        jsr find_drive
        bmi report
        jsr reset_basic_stack
        jsr read_line_again
        ldx #marks_end - marks
search: cmp marks-1,x
        beq obey
        dex
        bne search
        ldx #BASIC_ERROR_SYNTAX
report: jmp report_error

obey:   jsr find_drive
        sty device
        lda high-1,x
        pha
        lda low-1,x
        pha
        jmp take_argument               ; returns into the action

.define ACTIONS wedge_ask_drive-1, wedge_load-1, wedge_load_and_run-1, wedge_load_code-1, wedge_save-1
marks:  .byte '@', '/', UP_ARROW, '%', LEFT_ARROW
marks_end:
low:    .lobytes ACTIONS
high:   .hibytes ACTIONS
endroutine

;   out: Y = the wedge's drive; N set if the wedge is off, or a program is running    keeps: A, X
routine find_drive
        ldy line_number+1
        iny
        beq direct
        ldy #WEDGE_OFF
        rts
direct: ldy wedge_setting
        bne done
        ldy #DEFAULT_DRIVE
done:   rts
endroutine

; Parses the arguments of LOAD, SAVE or VERIFY, with the wedge's drive as the default.
routine parse_load_for_drive
        jsr find_drive
        bpl drive
        jmp basic_parse_load
drive:  sty device
        lda #0
        sta name_length
        sta file_number
        sta secondary_address
        jsr basic_leave_at_end
        jmp parse_load_arguments
endroutine

; BASIC has made tokens of the line, which would spoil names such as FORMAT. The screen still has it as it was typed.
;   out: A = its first character, with text_pointer on it
routine read_line_again
        jsr CLRCHN
        sta basic_channel
        lda #SHIFTED | CODE_DOWN
        jsr screen_put
        lda #0
        sta cursor_column
        inc reading_screen
        jsr read_input_line
        stx text_pointer
        sty text_pointer+1
        jmp read_next_text_byte
endroutine

; Makes the rest of the line the file name. If a quotation mark comes first, or after the block count of a directory's
; line, only what is quoted counts.
;   in: text_pointer on the mark    out: A = the name's length, with Z to match
routine take_argument
        closing_mark = name_length
        jsr read_next_text_byte
        ldx text_pointer
        bcs counted
digit:  jsr read_next_text_byte
        bcc digit
counted:
        cmp #CODE_QUOTE
        beq quoted
        lda #0
        beq measure                     ; always
quoted: ldx text_pointer
        inx
measure:
        sta closing_mark
        stx name_pointer
        lda #>input_line
        sta name_pointer+1
        ldy #<-1
next:   iny
        lda (name_pointer),y
        beq ended
        cmp closing_mark
        bne next
ended:  sty name_length
        tya
        rts
endroutine
