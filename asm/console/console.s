; What the harness puts at $a000 when there is no BASIC. It uses only the jump table, and knows four commands:
;
;   LOAD ["name"[,device[,secondary]]]      SYS address
;   SAVE ["name"[,device[,secondary]]]      RUN, for a program whose first line is a SYS

.include "constants.inc"

SETMSG          = $ff90
READST          = $ffb7
SETLFS          = $ffba
SETNAM          = $ffbd
CLRCHN          = $ffcc
CHRIN           = $ffcf
CHROUT          = $ffd2
LOAD            = $ffd5
SAVE            = $ffd8

; BASIC keeps the same things in the same places.
number          = $14           ; word
program_start   = $2b           ; word
program_end     = $2d           ; word
text            = $7a           ; word: the line in hand; Y is the place in it
INPUT_LINE      = $0200
prompt_vector   = $0302
PROGRAM         = $0801

FIRST_STATEMENT = PROGRAM + 4   ; after the link and the line number
SYS_TOKEN       = $9e
ALL_MESSAGES    = $c0
STACK_TOP       = $fa

.macro set_word place, value
        lda #<(value)
        sta place
        lda #>(value)
        sta place + 1
.endmacro

        .word cold_start, warm_start

cold_start:
        set_word prompt_vector, read_line
        set_word program_start, PROGRAM
        set_word program_end, PROGRAM + 2
        lda #0
        sta PROGRAM - 1
        sta PROGRAM
        sta PROGRAM + 1
        sta FIRST_STATEMENT
        ldx #banner - messages
        jsr print
warm_start:
        jsr CLRCHN
        cli
ready:  ldx #STACK_TOP
        txs
        lda #ALL_MESSAGES
        jsr SETMSG
        ldx #ready_text - messages
        jsr print
        jmp (prompt_vector)

read_line:
        ldx #0
@next:  jsr CHRIN
        cmp #CARRIAGE_RETURN
        beq @end
        sta INPUT_LINE,x
        inx
        bne @next
@end:   jsr CHROUT
        lda #0
        sta INPUT_LINE,x
        set_word text, INPUT_LINE
        ldy #0
        jsr peek
        beq read_line
        jsr obey
        jmp ready

; Jumps to the command whose name is next in the text.
obey:   sty number
        ldx #0
@try:   ldy number
@same:  lda commands,x
        beq @found
        cmp (text),y
        bne @skip
        inx
        iny
        bne @same
@skip:  inx
        lda commands - 1,x
        bne @skip
        inx
        inx
        cpx #COMMANDS_SIZE
        bcc @try
        bcs syntax_error
@found: lda commands + 2,x
        pha
        lda commands + 1,x
        pha
        rts

syntax_error:
        ldx #syntax_text - messages
fail:   jsr print
        jmp ready

load:   jsr take_file
        lda #0
        ldx program_start
        ldy program_start + 1
        jsr LOAD
        bcs file_error
        stx program_end
        sty program_end + 1
        jsr READST
        and #<~STATUS_END_OF_FILE
        bne file_error
        rts

save:   jsr take_file
        lda #program_start
        ldx program_end
        ldy program_end + 1
        jsr SAVE
        bcs file_error
        rts

file_error:
        ldx #file_text - messages
        bne fail

run:    set_word text, FIRST_STATEMENT
        ldy #0
        jsr peek
        ldx #no_basic_text - messages
        cmp #SYS_TOKEN
        bne fail
        iny
        lda #0
        jsr SETMSG
sys:    jsr peek
        cmp #'('
        bne @plain
        iny
@plain: jsr take_number
        jmp (number)

; Passes a name, a device and a secondary address from the text to the KERNAL.
take_file:
        jsr peek
        cmp #'"'
        bne @name
        iny
@name:  tya
        pha
        ldx #0
@count: lda (text),y
        beq @end
        iny
        cmp #'"'
        beq @end
        inx
        bne @count
@end:   sty number
        stx number + 1
        pla
        tax
        ldy #>INPUT_LINE
        lda number + 1
        jsr SETNAM
        ldy number
        lda #DEVICE_TAPE
        jsr take_option
        pha
        lda #0
        jsr take_option
        tay
        pla
        tax
        lda #1
        jmp SETLFS

;   in: A = the default    out: A = the number after a comma, if there is one
take_option:
        sta number
        jsr peek
        beq @done
        cmp #','
        bne bad_text
        iny
        jsr take_number
@done:  lda number
        rts

bad_text:
        jmp syntax_error

; Reads decimal digits into `number`.
take_number:
        lda #0
        sta number
        sta number + 1
        jsr peek_digit
        bcs bad_text
@next:  pha
        lda number
        ldx number + 1
        jsr double
        jsr double
        jsr add                 ; five times
        jsr double
        pla
        ldx #0
        jsr add
        iny
        jsr peek_digit
        bcc @next
        rts

double: asl number
        rol number + 1
        rts

;   in: A, X = the low and high bytes to add to `number`
add:    clc
        adc number
        sta number
        txa
        adc number + 1
        sta number + 1
        rts

;   out: carry clear and A = its value, if a digit is next
peek_digit:
        jsr peek
        eor #'0'
        cmp #10
        rts

; Skips spaces.
;   out: A = the next character, which is not taken; Z set at the end
peek:   dey
@skip:  iny
        lda (text),y
        cmp #' '
        beq @skip
        cmp #0
        rts

;   in: X = a message's place in `messages`
print:  lda messages,x
        beq @done
        jsr CHROUT
        inx
        bne print
@done:  rts

.macro command name, handler
        .asciiz name
        .word handler - 1
.endmacro

commands:
        command "LOAD", load
        command "SAVE", save
        command "RUN", run
        command "SYS", sys
COMMANDS_SIZE = * - commands

messages:
banner:         .byte CARRIAGE_RETURN, " KERNALKIT CONSOLE: LOAD SAVE RUN SYS", CARRIAGE_RETURN, 0
ready_text:     .byte CARRIAGE_RETURN, "READY.", CARRIAGE_RETURN, 0
syntax_text:    .byte CARRIAGE_RETURN, "?SYNTAX  ERROR", 0
file_text:      .byte CARRIAGE_RETURN, "?FILE  ERROR", 0
no_basic_text:  .byte CARRIAGE_RETURN, "?NO BASIC  ERROR", 0
