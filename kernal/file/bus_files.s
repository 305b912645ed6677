; Opening and closing the current file on its bus device, apart from the file table. These keep X.

.include "kernal.inc"

.import listen, second, ciout, unlsn, error_device_not_present

; Sends the file's name, if it has one and a secondary address. If nobody answers, it ends its caller with error 5.
;   out: carry clear
routine open_on_bus
        bit secondary_address
        bmi nothing_to_send
        ldy #0
        cpy name_length
        beq nothing_to_send
        sty status
        lda device
        jsr listen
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
nothing_to_send:
        clc
        rts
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
