; What the two ends of the 1541 loader agree on. docs/speed.md describes the protocol.

.include "kernal.inc"

; Begins a program for the drive. This stands in for `routine`, whose scope would hide a program's parts from each other.
.macro drive_program name, address
        .segment .sprintf("R_%s", .string(name))
        .export name
name:
        .org address
.endmacro

; kernal-disk.rom sends a program as a stream (disk/stream.s). In the ROM it ends with a byte that it does not contain.
STREAM_ADDRESS          = $03a0
END_OF_PROGRAM          = $9f

; In kernal.rom the program is three parts, which the ROM holds apart and the drive side by side.
PART_SIZE               = 207           ; but the last may be shorter
PART_1_ADDRESS          = $0385
PART_2_ADDRESS          = PART_1_ADDRESS + PART_SIZE
PART_3_ADDRESS          = PART_2_ADDRESS + PART_SIZE

; A header is three bytes: the XOR of a block's link, the block's number, and a check. The XOR of the three is one of the
; following. Those of blocks differ from all others on both lines. The link of a file's last block gives its length.
WHOLE_BLOCK             = %10111111
LAST_BLOCK              = %01111100
FILE_ENDS               = STATUS_END_OF_FILE            ; with the link and the number of the last block
CHAIN_LOOPS             = STATUS_END_OF_FILE | STATUS_READ_TIMEOUT

FIRST_BLOCK             = 2             ; the number of a file's first block
SECTORS                 = 21            ; on the longest track

; The computer's variables while it receives. A LOAD has no others to spare.
target                  = bus_received  ; word, with bus_counter
block_sum               = bus_byte
block_limit             = secondary_address
port_at_rest            = bus_state     ; with all lines released
.assert bus_counter = target + 1, error, "the pointer needs both"

; The 1541's port to the bus. A 1 is a low line, in both directions.
DRIVE_BUS               = $1800
DRIVE_DATA_OUT          = %00000010
DRIVE_CLOCK_OUT         = %00001000
DRIVE_ATN_ANSWER        = %00010000
DRIVE_JUMPERS           = %01100000

DISK_BYTE               = $1c01

; The DOS's variables
disk_changed            = $1c
settling_ticks          = $60           ; interrupts for which the head is left to settle
bam_changed             = $0251         ; 1 until it is written
COMMAND_BUFFER          = $0200
LONGEST_COMMAND         = 41

; The receiver of a stream keeps these where the DOS keeps nothing.
stream_byte             = $14
stream_sum              = $d3           ; every command clears it
take_stream_byte        = $0146

; Adds A to a stream's checksum. The carry goes round, so that no bit counts less than another, and a zero counts too.
.macro add_to_sum sum
        sec
        adc sum
        adc #0
        sta sum
.endmacro

; Blanks the screen from the next frame on, and stacks VIC_CONTROL as it was.
.macro blank_screen
        lda VIC_CONTROL
        and #%01111111          ; the raster's bit 8, as it is read, must not be written back
        pha
        and #<~VIC_DISPLAY_ON
        sta VIC_CONTROL
.endmacro

; The timer whose interrupt runs the DOS's jobs, and moves the head by a half-step. A period is in units of 256 cycles.
TIMER_RESTART           = $1c05
TIMER_PERIOD            = $1c07
USUAL_PERIOD            = $3a
HALF_STEP_PERIOD        = $18           ; 6.1 ms
