; Bytes under ATN, which say who talks and who listens. All of these keep X and Y, add their errors to the status, and
; return with carry clear and interrupts enabled.
;
; VICE serves host folders by trapping the JSRs at the *_trap entries. It takes bus_byte, and goes on at bus_done.

.include "iec/bus.inc"

.import rs232_suspend, send_last_byte, send_attention_byte, bus_empty, delay, delay_1ms
.import pull_lines, pull_data, release_clock, release_data, release_lines, read_lines, await_clock_low
.import hand_over_clock, bus_done

; TALK and LISTEN
;   in: A = device
routine talk
        ora #COMMAND_TALK
        skip_next_word
entry listen
        ora #COMMAND_LISTEN
        jsr claim_bus
entry send_command              ; in: A = the command
        pha
        asl bus_state
        bcc none_held
        jsr send_last_byte
none_held:
        pla
        sta bus_byte
        lda #BUS_USED
        sta bus_state
        sei
        jsr pull_lines          ; before DATA is released, which would ask a talker for a byte
entry command_trap
        jsr release_data
        jsr delay_1ms           ; for every device to notice ATN
        always bcc, send_attention_byte
endroutine

; A drive that is still starting holds DATA, and misses an ATN that comes meanwhile. Stock's slow reset outlasts that.
; So the first command waits for DATA, but only for 2 s, counted in two bytes that the reset has cleared.
;   keeps: A
routine claim_bus
        pha
        lda BUS
        and #BUS_DATA_IN | BUS_DATA_OUT | BUS_ATN_OUT   ; a program that has pulled a line is itself the cause
        ora bus_state
        cmp #1
        pla
        bcs rs232_suspend
        inc bus_received
        bne claim_bus
        inc bus_counter
        bne claim_bus
        falls_into rs232_suspend
endroutine

; SECOND: follows LISTEN, and ends the command.
;   in: A = the secondary address, with its COMMAND_* bits
routine second_if_any           ; N set means that there is none
        bmi release_atn
entry second
        sta bus_byte
entry send_secondary
        jsr send_attention_byte
entry release_atn
        lda #<~BUS_ATN_OUT
        jmp release_lines
endroutine

; TKSA: follows TALK, and hands the bus to the device. One that has not taken CLK after half a second is absent, unless
; it still holds DATA.
;   in: A as for SECOND
routine tksa_if_any
        bmi turn_bus_around
entry tksa
        sta bus_byte
        jsr send_attention_byte
entry turn_bus_around           ; in: bus_counter = 255, as a command leaves it
        sei
turn:   jsr pull_data
wait:   clc
        look_for_bad_line 2     ; a Pi1541 holds CLK for only 50 us, of which sprites may take 19
        beq wait
        jsr release_atn         ;  0
        and #<~BUS_CLOCK_OUT
        nop                     ;     a 1541 needs 20 us to see ATN first
        nop
handed: jsr hand_over_clock     ; 22, and the first look at 28
again:  bcs bus_done
        jsr read_lines
        bpl bus_done
        jsr await_clock_low     ; A is 128 or more
        dec bus_counter
        bne again
        jsr release_data
        bit BUS
        bpl turn
        jmp bus_empty
        uncut turn, handed
endroutine

; UNTLK
routine untlk
        lda #COMMAND_UNTALK
        jmp dismiss
endroutine

; UNLSN
routine unlsn
        lda #COMMAND_UNLISTEN
entry dismiss
        jsr send_command
entry release_bus
        jsr release_atn
entry release_after_pause       ; long enough for a device to see the lines as they are
        lda_delay 15
        jsr delay
        jsr release_clock
        cli
        always bcc, release_data
endroutine

; LISTEN, for the device of the file in hand.
routine listen_to_device
        lda device
        jmp listen
endroutine
