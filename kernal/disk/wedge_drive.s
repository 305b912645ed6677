; The wedge's @: commands, status, the directory, and the wedge's own setting. It uses the bus without the file table,
; so the user's open files stay open, and their numbers do not matter.

.include "kernal.inc"
.include "basic/basic.inc"
.include "disk/wedge.inc"

.import CHROUT, STOP, acptr, talk, tksa, untlk, open_on_bus, close_on_bus
.import basic_check, basic_kernal_error, basic_ready

DIRECTORY_CHANNEL       = COMMAND_DATA | 0
COMMAND_CHANNEL         = COMMAND_DATA | 15

; Never returns.
;   in: the device and the name are set; A = the name's length
routine wedge_ask_drive
        tax
        near beq, send_drive_command
        ldy name_pointer
        sty text_pointer
        jsr reread_text_byte
        bcc choose
        cmp #'#'
        beq number_sign
        cmp #'$'
        beq directory
        cmp #'Q'
        near bne, send_drive_command
        dex
        near bne, send_drive_command
        lda #WEDGE_OFF
        sta wedge_setting
        bne ready                       ; always

number_sign:
        jsr read_next_text_byte
        bne choose
        ldx device
        lda #0
        jsr print_unsigned
ready:  jmp basic_ready

directory:
        jmp show_directory
illegal:
        lda #ERROR_ILLEGAL_DEVICE
        jmp basic_kernal_error

choose: jsr evaluate_byte
        stx device
        cpx #DEFAULT_DRIVE
        bcc illegal
        cpx #LAST_DRIVE + 1
        bcs illegal
        falls_into report_drive_status
endroutine

; Prints the line that the drive's command channel gives. A drive that answers becomes the wedge's. Never returns.
routine report_drive_status
        lda #0
        sta name_length
; The same, after sending the name as a command.
entry send_drive_command
        lda #COMMAND_CHANNEL
        jsr read_channel_or_raise
        lda device
        sta wedge_setting
next:   jsr acptr
        ldy status
        bne done
        jsr CHROUT
        bcc next                        ; always
done:   jsr untlk
        jmp basic_ready
endroutine

; Prints the directory as LIST would, until its end or STOP, and the drive's status if it gave none or broke off.
; Never returns.
routine show_directory
        lda #DIRECTORY_CHANNEL
        jsr read_channel_or_raise
        ldy #6                          ; the load address, the link and the block count
        skip_next_word
line:   ldy #4
skip:   tax
        jsr acptr
        bit status
        bvs ended
        dey
        bne skip
        jsr print_unsigned
        lda #' '
print:  jsr CHROUT
        jsr acptr
        bit status
        bvs ended
        tay
        bne print
        jsr print_return
        jsr STOP
        bne line
ended:  jsr untlk
        jsr close_on_bus
        lda status
        and #<~STATUS_END_OF_FILE
        beq done
        jmp report_drive_status
done:   jmp basic_ready
endroutine

routine print_return
        lda #CARRIAGE_RETURN
        jmp CHROUT
endroutine

; Opens channel A with the name, if there is one, and makes the drive talk on it.
routine read_channel_or_raise
        sta secondary_address
        jsr open
        jmp basic_check

open:   lda #0
        sta status
        jsr open_on_bus                 ; does not come back here if the drive is absent
        lda device
        jsr talk
        lda secondary_address
        jsr tksa
        lda status
        asl                             ; STATUS_NOT_PRESENT
        lda #ERROR_DEVICE_NOT_PRESENT
        rts
endroutine
