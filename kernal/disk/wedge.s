; Takes a typed line that BASIC has refused, and obeys it if it starts with one of the wedge's marks. BASIC and its
; extensions therefore come first, and programs are neither slowed nor changed.

.include "kernal.inc"
.include "editor.inc"
.include "basic/basic.inc"
.include "disk/wedge.inc"

.import CLRCHN, screen_put, basic_parse_load, default_file_on_device, parse_load_arguments
.import wedge_ask_drive, wedge_transfer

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
        bpl obey
entry refuse_line
        ldx #BASIC_ERROR_SYNTAX
report: jmp report_error

obey:   sta device
        jsr reset_basic_stack

; BASIC has made tokens of the line, which would spoil names such as FORMAT. The screen still has it as it was typed.
        jsr CLRCHN
        sta basic_channel
        tay
        lda #SHIFTED | CODE_DOWN
        jsr screen_put
        sty cursor_column
        inc reading_screen
        jsr read_input_line
        iny
        sty name_pointer+1
        jsr reread_text_byte
        pha                             ; the mark

; The rest of the line is the name. If a quotation mark comes first, or after the block count of a directory's line,
; only what is quoted counts.
        closing_mark = name_length
        jsr read_next_text_byte
        ldx text_pointer
        bcs counted
digit:  jsr read_next_text_byte
        bcc digit
counted:
        cmp #CODE_QUOTE
        bne plain
        ldx text_pointer
        inx
        skip_next_word
plain:  lda #0
        sta closing_mark
        stx name_pointer
        ldy #<-1
next:   iny
        lda (name_pointer),y
        beq ended
        cmp closing_mark
        bne next
ended:  sty name_length

        pla
        cmp #'@'
        bne wedge_transfer
        jmp wedge_ask_drive
endroutine

;   out: A = the wedge's drive; N set if the wedge is off, or a program is running    keeps: X
routine find_drive
        ldy #DIRECT_MODE
        cpy line_number+1
        bne done
        ldy wedge_setting
        bne done
        ldy #DEFAULT_DRIVE
done:   tya
        rts
endroutine

; Parses the arguments of LOAD, SAVE or VERIFY, with the wedge's drive as the default.
routine parse_load_for_drive
        jsr find_drive
        bmi basic_parse_load
        tax
        lda #0
        jsr default_file_on_device
        jmp parse_load_arguments
endroutine
