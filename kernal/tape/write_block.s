; Writing a block, down to its pulses.

.include "kernal.inc"
.include "tape/recording.inc"

.import add_to_checksum, advance_pointer, begin_payload, count_down
.import end_transfer, key_awaited, prepare_to_record, sense_keys, start_tape, watch_stop_key

GAP_PULSES              = 79

; Half pulses, as steps of TAPE_CLOCK without the carry that write_pulse adds
SHORT                   = <-(SHORT_PULSE / 2 + 1)
MEDIUM                  = <-(MEDIUM_PULSE / 2 + 1)
LONG                    = <-(LONG_PULSE / 2 + 1)

; Writes a leader, and two copies of the memory from start_address to end_address.
;   out: A = 0; carry set on STOP, or if the deck has been stopped
routine write_block
        lda #BLOCK_LEADER
entry write_with_leader
        sta leader_length
entry write_with_set_leader
        jsr prepare_to_record
        near bcs, key_awaited
        jsr start_tape
        lda #FIRST_COPY | COUNTDOWN_SIZE
        jmp write_copies
endroutine

routine write_copies
        sta countdown
leader: jsr watch_stop_key
        ldx #SHORT
        jsr write_pulse
        dey
        bne leader
        dec leader_length       ; stays negative for the gap
        bpl leader
        jsr write_long

count:  lda countdown
        jsr write_byte
        jsr count_down
        bne count
        jsr begin_payload
next:   jsr watch_stop_key
        bcs close
        lda (pointer),y
        jsr write_byte
        jsr advance_pointer
        bne next                ; always
close:  lda checksum
        jsr write_byte

        ldy #GAP_PULSES
        lda #COUNTDOWN_SIZE
        asl countdown
        bcs write_copies
        jsr sense_keys
        jmp end_transfer
endroutine

; Writes the rest of a marker, A's bits, their parity, and the start of the next marker, which gives the caller time.
; Adds A to the checksum.
;   out: Y = 0
routine write_byte
        sta shifter
        jsr add_to_checksum
        ldx #MEDIUM
        stx parity
        .assert MEDIUM & 1, error, "parity must start odd"
        jsr write_pulse
        ldy #8
next:   lsr shifter
        jsr write_bit
        dey
        bne next
        lsr parity
        jsr write_bit
entry write_long
        ldx #LONG
        near bne, write_pulse   ; always
endroutine

;   in: carry = the bit    keeps: Y
routine write_bit
        ldx #SHORT
        bcc first
        ldx #MEDIUM
        inc parity
first:  jsr write_pulse
        txa
        eor #SHORT ^ MEDIUM
        tax
        falls_into write_pulse
endroutine

; Each edge is due a fixed time after the one before was due, so the callers' work hides in a pulse's second half.
;   in: X = SHORT, MEDIUM or LONG    keeps: X, Y
routine write_pulse
        jsr half
half:   lda last_edge
wait:   cmp TAPE_CLOCK
        bmi wait
        lda CPU_PORT
        eor #PORT_TAPE_WRITE
        sta CPU_PORT
        txa
        adc last_edge
        sta last_edge
        rts
endroutine
