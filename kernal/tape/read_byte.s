; From the tape's pulses to bytes.

.include "kernal.inc"
.include "tape/recording.inc"

POLLS_IN_SILENCE        = 70            ; of 11 cycles: longer than a long pulse on a slow tape
BITS_WITH_PARITY        = 9

; A cell is a short and a medium pulse, plus a little. That makes a byte last ten, and a leader's pulses count as short.
CELLS_PER_BYTE          = 10
CELL_SURPLUS            = 2

; Twice a pulse is less than a cell if it is short, and at least this much more if it is long.
LONG_MARGIN             = 34

; Measures a pulse, follows the tape's speed, and counts the time. Silence reads as long pulses.
;   out: N set if it was long; Y = 0
routine read_pulse
        ldx #POLLS_IN_SILENCE
        lda #CIA_FLAG_BIT
poll:   bit CIA1_INTERRUPTS
        bne edge
        dex
        bne poll
edge:   lda last_edge
        ldy TAPE_CLOCK
        sty last_edge
        sec
        sbc last_edge
        tay

; Most neighbours are a short and a medium pulse, so a step towards each sum settles on the cell, from any start.
        adc pulse_length
        adc #CELL_SURPLUS
        sty pulse_length
        dex
        bmi tracked             ; silence says nothing of the speed
        cmp cell_length
        bcs slower
        dec cell_length
        skip_next_word
slower: inc cell_length

tracked:
        tya
        adc cell_phase
        bcc counted
count:  dec cells_to_wait
        sbc cell_length
        bcs count
counted:
        sta cell_phase

        tya
        ldy #0
        asl
        cmp cell_length
        ror pulse_history
        bne in_data             ; data never has three short pulses in a row
        sty within_block
in_data:
        sbc #LONG_MARGIN
        cmp cell_length
        ror marker_history
        rts
endroutine

; Reads a byte, or finds that its time has passed without one. So each call stands for one byte, also in a dropout.
;   out: carry clear and A = the byte; or carry set, and Z set if the tape is in a leader. Y = 0 stays so.
routine seek_marker
        jsr read_pulse
entry read_byte
        lda cells_to_wait
        bmi overdue
        bit marker_history
        bpl seek_marker
        lda #BITS_WITH_PARITY
        sta bits_left
        sta parity
        jsr read_pulse          ; the marker's second
        bmi read_byte
next:   jsr read_pulse
        bmi read_byte
        jsr read_pulse
        bmi read_byte
        lda pulse_history
        adc #%01000000          ; N: the last two differ. V: medium, then short
        bpl read_byte
        bvc shift
        inc parity
        sec
shift:  ror shifter
        dec bits_left
        bne next
        lda shifter
        rol
        lsr parity
        bcs read_byte
        ldx #CELLS_PER_BYTE / 2
        stx cells_to_wait
        rts

overdue:
        clc
        adc #CELLS_PER_BYTE
        sta cells_to_wait
        sec
        lda pulse_history
        rts
endroutine
