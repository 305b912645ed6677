; RS-232 is not written yet, and gives error 9.

.include "kernal.inc"

.import error_illegal_device, nmi_return

routine rs232_open
entry rs232_chkin
entry rs232_chkout
entry rs232_getin
entry rs232_chrin
entry rs232_chrout
        jmp error_illegal_device
entry rs232_close
        clc
entry rs232_suspend
        rts
endroutine

routine rs232_nmi
        jmp nmi_return
endroutine
