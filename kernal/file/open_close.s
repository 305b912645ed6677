; OPEN and CLOSE.

.include "kernal.inc"

.import find_file, find_file_anew, select_file, forget_file, file_is_closed, error_in_a, error_break
.import open_on_bus, close_on_bus, rs232_open, rs232_close, tape_open, tape_close

; OPEN: enters the file of SETLFS and SETNAM in the table, and opens it on its device.
;   out: carry set and A = 1, 2, 4, 5, 6, 9 or 240 on an error
routine open
        lda #ERROR_NOT_INPUT_FILE       ; stock's answer to file 0
        ldx file_number
        beq fail
        jsr find_file_anew
        bne new
        lda #ERROR_FILE_OPEN
fail:   jmp error_in_a
new:    ldx open_file_count
        cpx #MAX_OPEN_FILES
        bcc room
        lda #ERROR_TOO_MANY_FILES
        bne fail                ; always
room:   sta file_numbers,x
        inc open_file_count
        lda #COMMAND_DATA
        ora secondary_address
        sta secondary_address
        sta file_secondaries,x
        lda device
        sta file_devices,x
        beq done
        cmp #DEVICE_RS232
        beq rs232
        bcc tape
        cmp #DEVICE_SCREEN
        beq done
        jsr open_on_bus         ; does not come back here if the device is absent
done:   clc
        rts
tape:   jmp tape_open
rs232:  jmp rs232_open
endroutine

; CLOSE: closes a file on its device, and frees its slot. A file that is not open is no error.
;   in: A = file number    out: carry set and A = 0 (STOP, on tape) or 240 (RS-232)
routine close
        jsr find_file
        near bne, file_is_closed
        jsr select_file
        lda device
        cmp #DEVICE_SCREEN
        beq forget
        bcs bus
        lsr
        bne rs232
        bcc forget
        txa
        pha
        jsr tape_close
        pla
        near bcc, forget_file
        jmp error_break
rs232:  txa
        jsr forget_file
        jmp rs232_close
bus:    jsr close_on_bus
forget: txa
        near bpl, forget_file   ; always
endroutine
