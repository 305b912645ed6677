; OPEN and CLOSE.

.include "kernal.inc"

.import find_file, find_file_anew, select_file, forget_slot, forget_file, file_is_closed
.import error_too_many_files, error_file_open, error_not_input_file, error_break
.import open_on_bus, close_on_bus, rs232_open, rs232_close, tape_open, close_tape_file

; OPEN: enters the file of SETLFS and SETNAM in the table, and opens it on its device.
;   out: carry set and A = 1, 2, 4, 5, 6, 9 or 240 on an error
routine open
        ldx file_number
        beq error_not_input_file        ; stock's answer
        jsr find_file_anew
        beq error_file_open
        ldx open_file_count
        cpx #MAX_OPEN_FILES
        bcs error_too_many_files
        sta file_numbers,x
        inc open_file_count
        lda secondary_address
        ora #COMMAND_DATA
        sta secondary_address
        sta file_secondaries,x
        lda device
        sta file_devices,x
        cmp #DEVICE_SCREEN
        beq file_is_open
        bcc local
        jsr open_on_bus         ; does not come back here if the bus is empty
entry file_is_open
        clc
        rts
local:  lsr
        bne rs232_open
        bcc file_is_open
        falls_into tape_open
endroutine

; CLOSE: closes a file on its device, and frees its slot. A file that is not open is no error.
;   in: A = file number    out: carry set and A = 0 (STOP, on tape) or 240 (RS-232)
routine close
        jsr find_file
        bne file_is_closed
        jsr select_file
        lda device
        cmp #DEVICE_SCREEN
        beq forget_slot
        bcs bus
        lsr
        bne rs232
        bcc forget_slot
        jmp close_tape_file
rs232:  jsr forget_slot
        always bcc, rs232_close
bus:    jsr close_on_bus
        always bcc, forget_slot
endroutine
