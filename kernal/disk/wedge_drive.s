; The wedge's @: commands, status, the directory, and the wedge's own setting. It uses the bus without the file table,
; so the user's open files stay open, and their numbers do not matter. None of these commands returns.

.include "kernal.inc"
.include "basic/basic.inc"
.include "disk/wedge.inc"

.import CHROUT, CLRCHN, STOP, acptr, input_from_device, open_on_bus, close_on_bus
.import basic_check, basic_kernal_error, basic_ready, basic_warm_start, basic_save_program

DIRECTORY_CHANNEL       = COMMAND_DATA | 0
COMMAND_CHANNEL         = COMMAND_DATA | 15

;   in: the device and the name are set; X = name_pointer, Y = the name's length
routine wedge_ask_drive
        stx text_pointer
        tya
        beq send_drive_command
        jsr reread_text_byte
        bcc choose
        cmp #'$'
        beq show_directory
        cmp #'#'
        beq number_sign
        cmp #'Q'
        bne send_drive_command
        dey
        bne send_drive_command
        .assert WEDGE_OFF = $80, error
        ror wedge_setting
        always bmi, ready

number_sign:
        jsr read_next_text_byte
        tay
        bne choose
        ldx device
        jsr print_unsigned
ready:  jmp basic_ready

choose: jsr evaluate_byte
        stx device
        txa
        sbc #DEFAULT_DRIVE              ; carry is set, since no digit follows a number
        cmp #LAST_DRIVE + 1 - DEFAULT_DRIVE
        bcc report_drive_status
        lda #ERROR_ILLEGAL_DEVICE
        jmp basic_kernal_error
endroutine

; Saves the program, and shows what the drive made of it: SAVE itself does not notice FILE EXISTS or DISK FULL.
routine save_and_report
        jsr basic_save_program
        jsr print_return
; Prints the line that the drive's command channel gives. A drive that answers becomes the wedge's.
entry report_drive_status
        lda #0
        sta name_length
; The same, after sending the name as a command.
entry send_drive_command
        lda #COMMAND_CHANNEL
        jsr read_channel_or_raise
        sta wedge_setting
        jsr print_received_text
        jmp basic_warm_start            ; which resets the channels
endroutine

; Prints the directory as LIST would, until its end or STOP, and the drive's status if it gave none or broke off.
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
        jsr print_with_received_text
        bvs ended
        jsr print_return
        jsr STOP
        bne line
ended:  jsr CLRCHN
        jsr close_on_bus
        lda status
        and #<~STATUS_END_OF_FILE
        bne report_drive_status
        jmp basic_ready
endroutine

; Prints A, and then what the drive sends before a zero or its last byte.
;   out: V set if it was the last
routine print_with_received_text
print:  jsr CHROUT
entry print_received_text
        jsr acptr
        bit status
        bvs done
        tay
        bne print
done:   rts
endroutine

; Opens channel A with the name, if there is one, and makes it the input.
;   out: A = the device
routine read_channel_or_raise
        sta secondary_address
        jsr open
        jmp basic_check

open:   lda #0
        sta status
        jsr open_on_bus                 ; does not come back here if the drive is absent
        jmp input_from_device
endroutine
