; Bytes under ATN, which say who talks and who listens. All of these keep X and Y, add their errors to the status, and
; return with carry clear and interrupts enabled.
;
; VICE serves host folders by trapping the JSRs at the *_trap entries. It takes bus_byte, and goes on at bus_done.

.include "iec/bus.inc"

.import rs232_suspend, send_last_byte, send_attention_byte, bus_done, bus_empty, delay, delay_1ms
.import pull_lines, pull_data, release_clock, release_data, release_lines, read_lines, await_clock_low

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
        near bcc, send_attention_byte   ; always
endroutine

; Waits for drives that are still starting: they hold DATA for a second, and miss an ATN that comes meanwhile.
;   keeps: A
routine claim_bus
        pha
starting:
        lda BUS
        and #BUS_DATA_IN
        ora bus_state
        beq starting
        pla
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

; TKSA: follows TALK, and hands the bus to the device.
;   in: A as for SECOND
routine tksa_if_any
        bmi turn_bus_around
entry tksa
        sta bus_byte
        jsr send_attention_byte
entry turn_bus_around
        sei
        jsr pull_data
        jsr release_atn
        jsr release_clock
        jmp await_talker
endroutine

; Gives the device half a second to take CLK.
;   in: bus_counter = 255, as a command leaves it
routine await_talker
again:  jsr read_lines
        bpl done
        jsr await_clock_low     ; A is 128 or more
        bcs done
        dec bus_counter
        bne again
        jmp bus_empty
done:   jmp bus_done
endroutine

; UNTLK
routine untlk
        lda #COMMAND_UNTALK
        near bne, dismiss       ; always
endroutine

; UNLSN
routine unlsn
        lda #COMMAND_UNLISTEN
entry dismiss
        jsr send_command
entry release_bus
        jsr release_atn
entry release_after_pause       ; long enough for a device to see the lines as they are
        lda_delay 25
        jsr delay
        jsr release_clock
        cli
        jmp release_data
endroutine

; LISTEN, for the device of the file in hand.
routine listen_to_device
        lda device
        jmp listen
endroutine
