; Setting up the VIC and the editor.

.include "kernal.inc"
.include "editor.inc"

.import clear_screen, decode_key, home_cursor

POSITION_REGISTERS      = 17            ; of the sprites
VIC_REGISTERS           = 47

; Sets up the VIC and the editor, and clears the screen.
routine init_screen
        jsr reset_console_and_latch
entry init_editor
        ldx #<decode_key
        ldy #>decode_key
        stx key_decode_vector
        sty key_decode_vector+1
        ldx #0
        stx cursor_lit
        stx charset_locked
        ldx #KEY_BUFFER_LENGTH
        stx key_buffer_size
        .assert REPEAT_DELAY_AT_SETUP = KEY_BUFFER_LENGTH, error
        stx repeat_delay
entry default_text_colour, 1
        lda #LIGHT_BLUE
;   in: A = text colour
entry init_editor_in_colour
        ldx #BLINK_AFTER_SETUP
        stx blink_countdown
        stx cursor_hidden
        ldx #REPEAT_PERIOD
        stx repeat_countdown
        sta text_colour
        falls_into clear_screen
endroutine

; The VIC's raster line is set after its latch is cleared. The old line may pass in between, and CINT would take it for
; PAL's, as stock does. Only kernal.rom has room to clear the latch again.
.ifdef DISK_IMAGE
reset_console_and_latch = reset_console
.else
routine reset_console_and_latch
        jsr reset_console
        lsr VIC_INTERRUPTS
        rts
endroutine
.endif

routine reset_console_and_home
        jsr reset_console
        always beq, home_cursor
endroutine

; Makes the keyboard the input and the screen the output, and sets up the VIC.
;   keeps: Y
routine reset_console
        ldx #DEVICE_SCREEN
        stx output_device
        ldx #DEVICE_KEYBOARD
        stx input_device
entry init_vic
        ldx #VIC_REGISTERS
entry init_first_vic_registers          ; in: X = how many
next:   lda vic_defaults-1,x
        sta VIC-1,x
        dex
        bne next
        rts
endroutine

; The last register, the colour of sprite 7, is given the first letter of run_key_text, as on stock.
routine vic_defaults
        .res ::POSITION_REGISTERS, 0
entry vic_control_defaults
        .byte $9b, $37                  ; text on, 25 rows; a raster line that only PAL reaches
        .byte 0, 0, 0                   ; light pen; no sprites
        .byte $08, 0, $14               ; 40 columns; no tall sprites; screen at $0400, upper case
        .byte $0f, 0                    ; interrupts acknowledged and off
        .byte 0, 0, 0, 0, 0             ; sprite modes and collisions
        .byte 14, 6, 1, 2, 3            ; border and backgrounds
        .byte 4, 0                      ; shared sprite colours
        .byte 1, 2, 3, 4, 5, 6, 7       ; sprites 0 to 6
        falls_into run_key_text
endroutine

.import run_key_text
