; OPEN and CLOSE of device 2.

.include "kernal.inc"
.include "rs232/rs232.inc"

.import set_memory_top, read_handshake

SETTINGS_SIZE   = 4
UNIT_RATE       = 7200                  ; the standard rates' bit times are nearly whole multiples of this one's

; Takes the settings from the file name, and a page from the top of memory for each ring that has none.
;   out: carry set, A = 240, X/Y = the top of memory
routine rs232_open
        ldy #SETTINGS_SIZE-1
setting:
        lda #0
        sta rs232_status
        sta rs232_input_write,y ; the rings' four indexes
        cpy name_length
        bcs absent
        lda (name_pointer),y
        sta rs232_control,y
absent: dey
        bpl setting

        lda rs232_control
        and #CONTROL_LENGTH
        asl a
        asl a
        rol a
        rol a
        eor #$ff
        adc #8+2
        sta rs232_bit_count

        ldx video_standard
        ldy unit_cycles,x
        lda rs232_control
        and #CONTROL_RATE
        beq custom
        tax
        lda #>-(2*RATE_OFFSET)
        sta rs232_custom_rate+1
        lda #<-(2*RATE_OFFSET)
multiply:
        clc
        adc units_per_bit-1,x
        bcc added
        inc rs232_custom_rate+1
added:  dey
        bne multiply
        lsr rs232_custom_rate+1
        ror a
        sta rs232_custom_rate
custom: ldy rs232_custom_rate+1
        lda rs232_custom_rate
        clc
        adc #RATE_OFFSET
        bcc halved
        iny
halved: asl a
        sta rs232_bit_time
        tya
        rol a
        sta rs232_bit_time+1

        jsr reset_port
        cmp rs232_input_ring+1
        bne has_input
        dey
        stx rs232_input_ring
        sty rs232_input_ring+1
has_input:
        cmp rs232_output_ring+1
        bne has_output
        dey
        stx rs232_output_ring
        sty rs232_output_ring+1
has_output:
        jsr read_handshake
entry report_memory_top
        lda #MEMORY_TOP_MOVED
        sec
        jmp set_memory_top
endroutine

; Cycles in a bit at UNIT_RATE, by video_standard.
routine unit_cycles
        .byte (1022727+UNIT_RATE/2)/UNIT_RATE, (985248+UNIT_RATE/2)/UNIT_RATE
endroutine

; For the rates 1-10, here in tenths of a baud.
routine units_per_bit
        .macro units tenths
                .byte (UNIT_RATE*10+tenths/2)/tenths
        .endmacro
        units 500
        units 750
        units 1100
        units 1345
        units 1500
        units 3000
        units 6000
        units 12000
        units 18000
        units 24000
endroutine

; Abandons unsent bytes, and gives the rings' pages back.
;   out: carry set, A = 240, X/Y = the top of memory
routine rs232_close
        jsr reset_port
        cmp rs232_input_ring+1
        beq no_input
        iny
no_input:
        cmp rs232_output_ring+1
        beq no_output
        iny
no_output:
        sta rs232_input_ring+1
        sta rs232_output_ring+1
        jmp report_memory_top
endroutine

; Stops both directions, and raises TXD, RTS and DTR.
;   out: A = 0, X/Y = the top of memory
routine reset_port
        lda #CIA_ALL_SOURCES
        sta CIA2_INTERRUPTS
        lda #RS232_RTS | RS232_DTR
        sta CIA2_PORT_B
        sta CIA2_DIRECTION_B
        lda #RS232_TXD
        ora CIA2_PORT_A
        sta CIA2_PORT_A
        lda #0
        sta rs232_enabled
        ldx memory_top
        ldy memory_top+1
        rts
endroutine
