; The three wires of the serial bus, and waiting. All of these keep X and Y.

.include "iec/bus.inc"

; These change one line or more, and keep the carry and V.
;   out: A = the port as written, with the inputs as they were before
routine pull_clock
        lda #BUS_CLOCK_OUT
entry pull_lines                ; in: A = BUS_*_OUT bits
        ora BUS
entry set_lines                 ; in: A = the whole port
        sta BUS
        rts
entry release_data
        lda #<~BUS_DATA_OUT
entry release_lines             ; in: A = all but the BUS_*_OUT bits
        and BUS
        sta BUS
        rts
endroutine

routine pull_data
        lda #BUS_DATA_OUT
        near bne, pull_lines    ; always
endroutine

; This runs for every bit. Before read_lines it is in release_lines' page, where its branch costs no extra cycle.
routine release_clock
        lda #<~BUS_CLOCK_OUT
        near bne, release_lines ; always
        falls_into read_lines
endroutine

; VICE traps this, and answers that CLK is low.
;   out: N = CLK, carry = DATA
routine read_lines
        lda BUS
        asl
        rts
endroutine

;   out: carry clear
routine delay_1ms
        lda_delay 920           ; with the calls round it, a command waits for 1,026 cycles
entry delay                     ; in: A from lda_delay
        sbc #1
        bcs delay
        rts
endroutine

; Gives a listener the millisecond that it has for its answer.
;   out: N set if DATA stayed high
routine await_acknowledge
        lda_patience 1100
entry await_data_low            ; in: A from lda_patience
poll:   bit BUS
        bpl done
        sbc #1
        bcs poll
done:   rts
        same_page poll, done
endroutine

;   in: A from lda_patience    out: carry clear if CLK stayed high
routine await_clock_low
        sec
poll:   bit BUS
        bvc done
        sbc #1
        bcs poll
done:   rts
endroutine

; Sprites halt the processor for long enough to lose a bit. These switch them off, and wait for the 42 raster lines
; that one already begun may take. The first notes them for the end of a LOAD, and disables interrupts.
routine hide_load_sprites
        sei
        lda VIC_SPRITE_ENABLE
        beq done
        sta sprites_during_load
entry hide_sprites
        lda #0
        sta VIC_SPRITE_ENABLE
wait:   asl VIC_SPRITE_ENABLE   ; takes time, and clears the carry
        adc #1
        bne wait
done:   rts
endroutine
