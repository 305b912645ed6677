; Receiving a byte by the standard protocol.

.include "iec/bus.inc"

.import jiffy_receive, bus_failed, note_end_of_file, await_clock_low, hide_sprites, byte_received
.import pull_data, release_clock, release_data, release_after_pause, delay

FIRST_HARMFUL_SPRITE    = %00010000     ; sprites 0 to 3 leave the standard protocol enough cycles

; ACPTR
;   out: A, with N and Z to match; the status; carry clear; interrupts enabled    keeps: X, Y
routine acptr
        sei
entry receive_trap              ; VICE goes on at bus_done
        lda #0
        sta bus_received        ; not 0 once the talker has stalled
busy:   bit BUS                 ; for as long as the talker likes
        bvs ready
        jsr release_clock
        bvc busy                ; always
ready:  bit bus_state
        lda VIC_SPRITE_ENABLE
        sta bus_counter
        bvc standard
        jmp jiffy_receive

stalled:
        lda bus_received
        bne talker_silent
        inc bus_received
        jsr pull_data           ; the first stall marks the last byte, and is answered
        jsr note_end_of_file
        lsr                     ; half the status: 160 cycles or more
        jsr delay
        bcc request             ; always

standard:
        cmp #FIRST_HARMFUL_SPRITE
        bcc request
        jsr hide_sprites
request:
        jsr release_data
        lda_patience 520
        jsr await_clock_low
        bcc stalled

        lda #%10000000          ; drops out after eight shifts
        sta bus_received
low:    lda BUS
        asl
        bpl low
        ror bus_received
high:   bit BUS
        bvs high
        bcc low

        jsr pull_data
        bit status
        bvc received
        jsr release_after_pause
received:
        jmp byte_received
entry talker_silent
        jsr byte_received
        lda #STATUS_END_OF_FILE | STATUS_READ_TIMEOUT
        jmp bus_failed
endroutine
