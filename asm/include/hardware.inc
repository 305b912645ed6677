; The C64's chips: registers and their bits.

.ifndef HARDWARE_INC
HARDWARE_INC = 1

; 6510
CPU_DIRECTION           = $00
CPU_PORT                = $01
PORT_TAPE_WRITE         = %00001000
PORT_TAPE_SENSE         = %00010000     ; 0 = a key is down
PORT_TAPE_MOTOR         = %00100000     ; 0 = on
STACK                   = $0100

; VIC-II
VIC                     = $d000
VIC_CONTROL             = $d011
VIC_RASTER              = $d012
VIC_SPRITE_ENABLE       = $d015
VIC_CONTROL_2           = $d016
VIC_MEMORY              = $d018
VIC_INTERRUPTS          = $d019
VIC_INTERRUPT_ENABLE    = $d01a
VIC_BORDER              = $d020
VIC_BACKGROUND          = $d021
VIC_DISPLAY_ON          = %00010000     ; in VIC_CONTROL
COLOUR_RAM              = $d800

SID_VOLUME              = $d418

; CIA 1: keyboard, joysticks, tape input, the IRQ line
CIA1                    = $dc00
CIA1_PORT_A             = $dc00         ; selects keyboard rows
CIA1_PORT_B             = $dc01         ; reads keys
CIA1_DIRECTION_A        = $dc02
CIA1_DIRECTION_B        = $dc03
CIA1_TIMER_A            = $dc04
CIA1_TIMER_B            = $dc06
CIA1_TIME_OF_DAY        = $dc08
CIA1_INTERRUPTS         = $dc0d
CIA1_CONTROL_A          = $dc0e
CIA1_CONTROL_B          = $dc0f

; CIA 2: serial bus, VIC bank, user port, the NMI line
CIA2                    = $dd00
CIA2_PORT_A             = $dd00
CIA2_PORT_B             = $dd01
CIA2_DIRECTION_A        = $dd02
CIA2_DIRECTION_B        = $dd03
CIA2_TIMER_A            = $dd04
CIA2_TIMER_B            = $dd06
CIA2_INTERRUPTS         = $dd0d
CIA2_CONTROL_A          = $dd0e
CIA2_CONTROL_B          = $dd0f

; In the CIAs' interrupt registers
CIA_TIMER_A_BIT         = %00000001
CIA_TIMER_B_BIT         = %00000010
CIA_FLAG_BIT            = %00010000
CIA_ALL_SOURCES         = %01111111
CIA_ENABLE              = %10000000

; In the CIAs' control registers
CIA_START               = %00000001
CIA_ONE_SHOT            = %00001000
CIA_FORCE_LOAD          = %00010000
CIA_50_HZ               = %10000000

; In CIA2_PORT_A. An output bit of 1 pulls its bus line low; an input bit is 1 while the line is high.
VIC_BANK_BITS           = %00000011
RS232_TXD               = %00000100
BUS_ATN_OUT             = %00001000
BUS_CLOCK_OUT           = %00010000
BUS_DATA_OUT            = %00100000
BUS_CLOCK_IN            = %01000000
BUS_DATA_IN             = %10000000

; In CIA2_PORT_B
RS232_RXD               = %00000001
RS232_RTS               = %00000010
RS232_DTR               = %00000100
RS232_CTS               = %01000000
RS232_DSR               = %10000000

; What a cartridge or BASIC shows at the start of its ROM
CARTRIDGE_COLD_START    = $8000
CARTRIDGE_WARM_START    = $8002
CARTRIDGE_SIGNATURE     = $8004
BASIC_COLD_START        = $a000
BASIC_WARM_START        = $a002

.endif
