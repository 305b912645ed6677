; Numbers that the KERNAL's calls take and return.

.ifndef CONSTANTS_INC
CONSTANTS_INC = 1

DEVICE_KEYBOARD         = 0
DEVICE_TAPE             = 1
DEVICE_RS232            = 2
DEVICE_SCREEN           = 3
FIRST_BUS_DEVICE        = 4

MAX_OPEN_FILES          = 10

; In A, with carry set
ERROR_BREAK             = 0
ERROR_TOO_MANY_FILES    = 1
ERROR_FILE_OPEN         = 2
ERROR_FILE_NOT_OPEN     = 3
ERROR_FILE_NOT_FOUND    = 4
ERROR_DEVICE_NOT_PRESENT = 5
ERROR_NOT_INPUT_FILE    = 6
ERROR_NOT_OUTPUT_FILE   = 7
ERROR_MISSING_FILE_NAME = 8
ERROR_ILLEGAL_DEVICE    = 9
MEMORY_TOP_MOVED        = 240

; Bits of READST
STATUS_WRITE_TIMEOUT    = $01
STATUS_READ_TIMEOUT     = $02
STATUS_SHORT_BLOCK      = $04
STATUS_LONG_BLOCK       = $08
STATUS_MISMATCH         = $10           ; also a tape error beyond repair
STATUS_CHECKSUM         = $20
STATUS_END_OF_FILE      = $40
STATUS_NOT_PRESENT      = $80

; Bus commands, to be ORed with a device or channel number
COMMAND_LISTEN          = $20
COMMAND_UNLISTEN        = $3f
COMMAND_TALK            = $40
COMMAND_UNTALK          = $5f
COMMAND_DATA            = $60
COMMAND_CLOSE           = $e0
COMMAND_OPEN            = $f0

CARRIAGE_RETURN         = 13
STOP_ROW_SELECT         = $7f           ; for CIA1_PORT_A
STOP_ROW_PRESSED        = $7f           ; stop_row while STOP alone is down

.endif
