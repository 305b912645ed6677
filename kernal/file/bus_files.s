; Opening and closing the current file on its bus device, apart from the file table. These keep X.

.include "kernal.inc"

.import listen, listen_to_device, second, ciout, unlsn, file_is_open, error_device_not_present

; Sends the file's name, if it has one and a secondary address. If nobody answers, it ends its caller with error 5.
;   out: carry clear
routine open_on_bus
        lda secondary_address
        near bmi, file_is_open
        ldy #0
        cpy name_length
        near beq, file_is_open
        sty status
        jsr listen_to_device
        lda #COMMAND_OPEN
        ora secondary_address
        jsr second
        bit status
        bmi nobody
next:   lda (name_pointer),y
        jsr ciout
        iny
        cpy name_length
        bcc next
        jmp unlsn
nobody: pla
        pla
        jmp error_device_not_present
endroutine

;   out: carry clear    keeps: Y
routine close_on_bus
        lda secondary_address
        bmi nothing_to_send
entry close_channel
        lda device
        jsr listen
        lda secondary_address
        ora #COMMAND_OPEN
        eor #COMMAND_OPEN ^ COMMAND_CLOSE
        jsr second
entry unlisten_ok
        jmp unlsn
nothing_to_send:
        clc
        rts
endroutine
