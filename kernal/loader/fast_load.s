; The beginning and the end of a fast LOAD.

.include "loader/loader.inc"

.import load_bytes, load_result, talk_on_load_channel, acptr, close_on_bus, upload_program, open_last_file

; The DOS has found the file, and the computer has taken its address, as on stock.
routine fast_load_opened
        jsr close_on_bus
        falls_into upload_program
endroutine

; If anything is amiss the DOS gets the file back, to try in its own way and report its own error.
;   in: the screen's VIC_CONTROL on the stack
routine fast_load_amiss
        clc
entry fast_load_ended           ; in: carry set; the status as for load_result
        pla
        sta VIC_CONTROL
        lda #COMMAND_DATA
        sta secondary_address
        cli
        bcs load_result
        jsr open_last_file      ; the name may have been loaded over
        sty status              ; VERIFY's differences may have been the wire's
        jsr talk_on_load_channel
        jsr acptr
        jsr acptr
        always bcc, load_bytes
endroutine
