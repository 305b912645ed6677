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
        beq report_drive_status
        ldy name_pointer
        sty text_pointer
        jsr reread_text_byte
        bcc choose
        cmp #'#'
        beq number_sign
        cmp #'$'
        beq directory
        cmp #'Q'
        bne command
        dex
        bne command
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

choose: jsr evaluate_byte
        lda #ERROR_ILLEGAL_DEVICE
        cpx #DEFAULT_DRIVE
        bcc raise
        cpx #LAST_DRIVE + 1
        bcs raise
        stx device
        jsr print_status
        stx wedge_setting               ; only a drive that has answered
        jmp basic_ready
raise:  jmp basic_kernal_error

directory:
        jsr print_directory
        bcc ready
entry report_drive_status
        jsr print_status
        jmp basic_ready

command:
        jsr send_and_print_status
        jmp basic_ready
endroutine

; Prints the line that the drive's command channel gives, without its RETURN.
;   keeps: X
routine print_status
        lda #0
        sta name_length
; The same, after sending the name as a command.
entry send_and_print_status
        lda #COMMAND_CHANNEL
        jsr read_channel_or_raise
next:   jsr acptr
        ldy status
        bne done
        jsr CHROUT
        bcc next                        ; always
done:   jmp untlk
endroutine

; Prints the directory as LIST would, until its end or STOP.
;   out: carry set if the drive gave none, or broke off
routine print_directory
        lda #DIRECTORY_CHANNEL
        jsr read_channel_or_raise
        ldy #6                          ; the load address, the link and the block count
        bne skip                        ; always
line:   ldy #4
skip:   tax
        jsr acptr
        bit status
        bvs ended
        dey
        bne skip
        ldy status
        bne ended
        jsr print_unsigned
        lda #' '
print:  jsr CHROUT
        ldy status
        bne ended
        jsr acptr
        tay
        bne print
        jsr print_return
        jsr STOP
        bne line
ended:  lda status
        pha
        jsr untlk
        jsr close_on_bus
        pla
        and #<~STATUS_END_OF_FILE
        cmp #1
        rts
endroutine

routine print_return
        lda #CARRIAGE_RETURN
        jmp CHROUT
endroutine

; Opens channel A with the name, if there is one, and makes the drive talk on it.
;   keeps: X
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
