; From a key and its modifiers to PETSCII.

.include "kernal.inc"
.include "editor.inc"

.import accept_key, select_stop_row

FIRST_SIGN      = '*'
SIGN_FOLD       = POUND - '<'           ; puts the three signs after Z into the codes < > ?, which no key has unshifted
F_KEY_SHIFT     = CODE_F2 - CODE_F1
PAIRS_OFFSET    = 'Z' + 1 - 2 * FIRST_SIGN

; The default of key_decode_vector. SHIFT with C= changes the character set, and leaves the key as it is unshifted.
routine decode_key
        ldx modifiers
        cpx #MODIFIER_SHIFT | MODIFIER_COMMODORE
        bne look_up
        cpx previous_modifiers
        near beq, select_stop_row
        ldx #0
        bit charset_locked
        bmi look_up
        lda #LOWER_CASE_SET
        eor VIC_MEMORY
        sta VIC_MEMORY
look_up:
        ldy current_key
        lda plain_keys,y
        dex
        bmi decoded
        jsr modify_key
decoded:
        jmp accept_key
endroutine

; Works out a modified key's code from its plain one. CTRL overrules the other modifiers.
;   in: A = plain code, X = modifiers - 1    out: A = PETSCII, or NO_CODE
routine modify_key
        cmp #FIRST_SIGN
        bmi control_key                 ; or NO_CODE
        tay
        bpl character
        adc #F_KEY_SHIFT - 1
control_key:
        ora #SHIFTED
        cpx #MODIFIER_CONTROL - 1
        bcc done
        lda #NO_CODE
done:   rts

character:
        cmp #'Z' + 1
        bcc folded
        sbc #SIGN_FOLD
folded: cpx #MODIFIER_COMMODORE - 1
        beq look_up
        rol                             ; carry: CTRL, or else SHIFT
        cmp #2 * 'A'
        bcs letter
        adc #PAIRS_OFFSET
look_up:
        tay
        lda modified_keys-FIRST_SIGN,y
        rts

letter: lsr
        and #%00011111
        bcs done
        ora #SHIFTED | '@'
        rts
endroutine

; The code of each key by itself, by key number. A modifier has its own bit in place of a code.
routine plain_keys
        .byte CODE_DELETE, CARRIAGE_RETURN, CODE_RIGHT, CODE_F7, CODE_F1, CODE_F3, CODE_F5, CODE_DOWN
        .byte "3WA4ZSE", MODIFIER_SHIFT
        .byte "5RD6CFTX"
        .byte "7YG8BHUV"
        .byte "9IJ0MKON"
        .byte "+PL-.:@,"
        .byte POUND, "*;", CODE_HOME, MODIFIER_SHIFT, "=", UP_ARROW, "/"
        .byte "1", LEFT_ARROW, MODIFIER_CONTROL, "2 ", MODIFIER_COMMODORE, "Q", CODE_STOP
        .byte NO_CODE
endroutine

routine modified_keys
        ; With C=
        .byte $df, $a6, $3c, $dc, $3e, $3f                                      ; * + , - . /
        .byte $30, $81, $95, $96, $97, $98, $99, $9a, $9b, $29                  ; 0 to 9
        .byte $5b, $5d, $a8, $3d, $de, $5f, $a4                                 ; : ; pound = up left @
        .byte $b0, $bf, $bc, $ac, $b1, $bb, $a5, $b4, $a2, $b5, $a1, $b6, $a7   ; A to M
        .byte $aa, $b9, $af, $ab, $b2, $ae, $a3, $b8, $be, $b3, $bd, $b7, $ad   ; N to Z
        ; With SHIFT, and with CTRL
        .byte $c0, NO_CODE,  $db, NO_CODE,  $3c, NO_CODE                        ; * + ,
        .byte $dd, NO_CODE,  $3e, NO_CODE,  $3f, NO_CODE                        ; - . /
        .byte $30, $92,  $21, $90,  $22, $05,  $23, $1c,  $24, $9f              ; 0 to 4
        .byte $25, $9c,  $26, $1e,  $27, $1f,  $28, $9e,  $29, $12              ; 5 to 9
        .byte $5b, $1b,  $5d, $1d,  $a9, $1c,  $3d, $1f                         ; : ; pound =
        .byte $de, $1e,  $5f, $06,  $ba, $00                                    ; up left @
endroutine
