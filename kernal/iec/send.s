; Sending a byte by the standard protocol. X and Y are kept throughout.

.include "iec/bus.inc"

.import jiffy_send, add_status, release_bus, await_acknowledge, await_data_low
.import pull_clock, release_clock, release_data, set_lines

; CIOUT: sends the byte before, and holds this one, since the last must be marked as such.
;   in: A    out: carry clear    keeps: A, X, Y
routine ciout
        bit bus_state
        near bpl, hold_first_byte
        near bvs, send_fast
        pha
        jsr send_byte
        pla
        sta bus_byte
        rts
endroutine

routine hold_first_byte
        sta bus_byte
        asl bus_state
        sec
        ror bus_state
        rts
endroutine

; Sends bus_byte: as part of a command, as the last data byte (with EOI), or as any other.
;   out: carry clear, interrupts enabled
routine send_attention_byte
        sei
entry secondary_trap
        jsr pull_clock
        bne send_byte           ; always
entry send_last_byte            ; in: carry set, bus_state shifted left with N to match
        bmi send_fast
        skip_next_byte
entry send_byte
        clc
        sei
entry send_trap
        jsr release_data
        bit BUS
        bmi bus_empty
        lda #8
        sta bus_counter
        jsr release_clock
busy:   bit BUS                 ; for as long as the listeners like
        bpl busy
        bcc end_bit
        jsr await_acknowledge   ; a stall is the mark. If sprites hide the answer, it is over by the end of the wait
        clc
        bcc busy                ; always

; A JiffyDOS device answers a pause before a command's last bit by pulling DATA.
probe:  and #BUS_ATN_OUT
        beq next_bit
        lda VIC_SPRITE_ENABLE   ; they could hide the answer
        bne next_bit
        lda_patience 310        ; CLK is low for 410 in all
        jsr await_data_low
        bmi next_bit
        lda #JIFFYDOS
        sta bus_state
answer: bit BUS
        bpl answer

; Each bit is set up for 22 cycles and valid for 26, and takes 94 in all.
next_bit:
        lda BUS
        bpl disturbed
        lsr bus_byte
        bcs one
        ora #BUS_DATA_OUT
one:    jsr set_lines
        jsr release_clock
        nop
        nop
end_bit:
        jsr pull_clock
        and #<~BUS_DATA_OUT
        sta BUS
        dec bus_counter
        beq probe
        bpl next_bit

        jsr await_acknowledge
        near bpl, bus_done
disturbed:
        lda #STATUS_WRITE_TIMEOUT | STATUS_READ_TIMEOUT
        skip_next_word
entry bus_empty
        lda #STATUS_NOT_PRESENT
entry bus_failed                ; in: A = status bits
        jsr add_status
        jmp release_bus
entry send_fast
        jmp jiffy_send
endroutine

; CLI comes last, so that a waiting interrupt is taken after the RTS, with less on the stack. Loaders that live in the
; stack's page depend on that.
routine bus_done
        clc
        cli
        rts
endroutine
