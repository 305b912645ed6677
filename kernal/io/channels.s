; Choosing the input and the output channel.

.include "kernal.inc"

.import find_file_anew, select_file, talk, tksa, turn_bus_around, listen, second, release_atn, untlk, unlsn
.import rs232_chkin, rs232_chkout
.import error_file_not_open, error_device_not_present, error_not_input_file, error_not_output_file

TAPE_READING            = COMMAND_DATA | 0      ; the secondary address of a tape file that was opened to be read

; CHKIN: makes an open file the input.
;   in: X = file number    out: carry set and A = 3, 5 or 6 on an error    keeps: Y on success
routine chkin
        jsr find_file_anew
        beq found
entry channel_not_open
        jmp error_file_not_open
found:  jsr select_file
entry input_from_device         ; in: device, secondary_address
        lda device
entry input_from_device_in_a
        cmp #FIRST_BUS_DEVICE
        near bcs, input_from_bus
        cmp #DEVICE_RS232
        beq rs232
        cmp #DEVICE_TAPE
        bne input_chosen
        ldx secondary_address
        cpx #TAPE_READING
        bne refuse
entry input_chosen
        sta input_device
        clc
        rts
refuse: jmp error_not_input_file
rs232:  jmp rs232_chkin
endroutine

routine input_from_bus
        tax
        jsr talk
        lda secondary_address
        bpl send
        jsr turn_bus_around
        jmp check
send:   jsr tksa
check:  txa
        bit status
        near bpl, input_chosen
entry channel_not_present
        jmp error_device_not_present
endroutine

; CHKOUT: makes an open file the output.
;   in: X = file number    out: carry set and A = 3, 5 or 7 on an error    keeps: Y on success
routine chkout
        jsr find_file_anew
        near bne, channel_not_open
        jsr select_file
        lda device
        beq refuse
        cmp #DEVICE_RS232
        beq rs232
        bcs not_tape
        ldx secondary_address
        cpx #TAPE_READING
        bne chosen
refuse: jmp error_not_output_file
rs232:  jmp rs232_chkout
not_tape:
        cmp #DEVICE_SCREEN
        beq chosen
        tax
        jsr listen
        lda secondary_address
        bmi none
        jsr second
none:   jsr release_atn
        txa
        bit status
        near bmi, channel_not_present
chosen: sta output_device
        clc
        rts
endroutine

; CLALL: forgets all files, without closing them on their devices, and resets the channels.
routine clall
        ldx #0
        stx open_file_count
        falls_into clrchn
endroutine

; CLRCHN: releases bus devices, and goes back to the keyboard and the screen.
;   out: A = 0, X = 3    keeps: Y
routine clrchn
        ldx #DEVICE_SCREEN
        cpx output_device
        bcs not_listening
        jsr unlsn
not_listening:
        cpx input_device
        bcs not_talking
        jsr untlk
not_talking:
        lda #DEVICE_KEYBOARD
        sta input_device
        stx output_device
        rts
endroutine
