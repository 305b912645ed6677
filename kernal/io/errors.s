; The way out of a call that fails.

.include "kernal.inc"

.import CHROUT, CLRCHN, print_message

; Each of these ends a call: resets the channels, and prints the error's number if error messages are on.
;   out: carry set, A = the number
routine error_file_not_open
        lda #ERROR_FILE_NOT_OPEN
        skip_next_word
entry error_file_not_found
        lda #ERROR_FILE_NOT_FOUND
        skip_next_word
entry error_device_not_present
        lda #ERROR_DEVICE_NOT_PRESENT
        skip_next_word
entry error_not_input_file
        lda #ERROR_NOT_INPUT_FILE
        skip_next_word
entry error_not_output_file
        lda #ERROR_NOT_OUTPUT_FILE
        skip_next_word
entry error_missing_file_name
        lda #ERROR_MISSING_FILE_NAME
        skip_next_word
entry error_illegal_device
        lda #ERROR_ILLEGAL_DEVICE
entry error_in_a
        pha
        jsr CLRCHN
        ldy #MESSAGE_IO_ERROR
        bit message_mode
        bvc quiet
        jsr print_message
        pla
        pha
        ora #'0'
        jsr CHROUT
quiet:  pla
        sec
        rts
endroutine

; Ends a call that STOP broke off. There is no message.
routine error_break
        lda #ERROR_BREAK
        sec
        rts
endroutine
