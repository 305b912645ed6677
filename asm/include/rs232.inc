; RS-232, device 2. It has no calls of its own: the name given to OPEN is a control byte, a command byte and, for a
; custom rate, a word of clock / (2 x baud) - 100. OPEN and CLOSE move the top of memory by 512 bytes.

.ifndef RS232_INC
RS232_INC = 1

; The control byte, ORed together
RS232_CUSTOM_RATE       = 0
RS232_50_BAUD           = 1
RS232_75_BAUD           = 2
RS232_110_BAUD          = 3
RS232_134_BAUD          = 4
RS232_150_BAUD          = 5
RS232_300_BAUD          = 6
RS232_600_BAUD          = 7
RS232_1200_BAUD         = 8
RS232_1800_BAUD         = 9
RS232_2400_BAUD         = 10
RS232_7_BITS            = $20
RS232_6_BITS            = $40
RS232_5_BITS            = $60
RS232_2_STOP_BITS       = $80

; The command byte, ORed together
RS232_X_LINE            = $01
RS232_HALF_DUPLEX       = $10
RS232_ODD_PARITY        = $20
RS232_EVEN_PARITY       = $60
RS232_MARK_PARITY       = $a0
RS232_SPACE_PARITY      = $e0

; Bits of READST
RS232_PARITY_ERROR      = $01
RS232_FRAMING_ERROR     = $02
RS232_OVERRUN           = $04
RS232_INPUT_EMPTY       = $08
RS232_CTS_MISSING       = $10
RS232_DSR_MISSING       = $40
RS232_BREAK             = $80

.endif
