; What the two ends of the 1541 loader agree on. docs/speed.md describes the protocol.

.include "kernal.inc"

; The drive's program is three parts, which the ROM holds apart and the drive side by side.
PART_SIZE               = 223           ; at most
PART_1_ADDRESS          = $0300

; A header is four bytes: a block's count of bytes, its number, a byte that makes the XOR of these three one of the
; following, and the XOR of the block's bytes. A dead or stuck bus gives $00, $55, $aa or $ff.
BLOCK_FOLLOWS           = $01
FILE_ENDS               = STATUS_END_OF_FILE + 1        ; with the number and the count of the last block
CHAIN_LOOPS             = (STATUS_END_OF_FILE | STATUS_READ_TIMEOUT) + 1

FIRST_BLOCK             = 2             ; the number of a file's first block
LOAD_ADDRESS_SIZE       = 2             ; the bytes of that block that are not kept
SECTORS                 = 21            ; on the longest track

; The 1541's port to the bus. A 1 is a low line, in both directions.
DRIVE_BUS               = $1800
DRIVE_CLOCK_IN          = %00000100
DRIVE_CLOCK_OUT         = %00001000
DRIVE_JUMPERS           = %01100000
