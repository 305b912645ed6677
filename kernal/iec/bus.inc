; What the files of the serial bus share.

.include "kernal.inc"

BUS                     = CIA2_PORT_A
NOT_BUS_BITS            = VIC_BANK_BITS | RS232_TXD     ; the port's other outputs, which every write must keep

; bus_state is 0 from the reset until the first command. Every command sets it to BUS_USED.
BUS_USED                = BUS_ATN_OUT | BUS_CLOCK_OUT   ; which are also the lines that a command pulls
BYTE_HELD               = %10000000     ; bus_byte waits to be sent
JIFFYDOS                = %01000000 | BUS_CLOCK_OUT     ; the device answered the probe; jiffy_send uses the second bit

; Loads A for `delay`, which takes five cycles a round.
.macro lda_delay cycles
        lda #(cycles) / 5
.endmacro

; Loads A for await_data_low and await_clock_low, which take eleven.
.macro lda_patience cycles
        lda #(cycles) / 11
.endmacro

FIRST_BAD_LINE          = $30
