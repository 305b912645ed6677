; The NMI's share of RS-232, and the receiver. FLAG catches the start bit, and timer B samples the rest.

.include "kernal.inc"
.include "rs232/rs232.inc"

.import nmi_return, send_bit, add_rs232_status

; Serves RS-232, enables its interrupts again and leaves the NMI. The pin is read first, and the sender served next.
;   in: Y = CIA 2's interrupt flags; A, X and Y on the stack
routine rs232_nmi
        uncut
        tya
        nop                     ; these fill the room up to nmi_return
        nop
entry serve_rs232               ; in: A = the flags
        and rs232_enabled
        beq leave_rs232_nmi     ; any access to the user port is a strobe for a parallel printer
        ldx CIA2_PORT_B
        lsr a
        bcc sent
        pha
        jsr send_bit
        pla
sent:   lsr a
        bcs sample
        and #AWAITING_FRAME >> 2
        beq leave_rs232_nmi
        txa
        lsr a
        bcs leave_rs232_nmi     ; high again: a glitch, or an edge from before CHKIN
        lda #CIA_FORCE_LOAD | CIA_START
        sta CIA2_CONTROL_B
        lda rs232_bit_time+1
        sta CIA2_TIMER_B+1
        lda rs232_enabled
        eor #AWAITING_FRAME | IN_FRAME
        sta rs232_enabled
        jmp enable
sample: dec receive_count
        beq receive_parity_bit
        bmi receive_stop_bit
        txa
        lsr a
        bcc shift
        inc receive_ones
shift:  ror receive_byte
entry leave_rs232_nmi
        lda rs232_enabled
enable: ora #CIA_ENABLE
        sta CIA2_INTERRUPTS
        falls_into nmi_return
endroutine

; Takes the bit after the data. Mark and space parity are not checked.
;   in: bit 0 of X = the pin; A = COMMAND_PARITY, which is what two shifts leave of the flags
routine receive_parity_bit
        .assert CIA_ENABLE >> 2 = COMMAND_PARITY, error
first:  bit rs232_command
        beq receive_stop_bit
        bmi leave_rs232_nmi
        bvs even
        inx
even:   txa
        eor receive_ones
        and #RS232_PARITY_ERROR
        beq leave_rs232_nmi     ; at once, since the sender may be waiting
        always bne, report
; Stores the byte, sound or not.
entry receive_stop_bit
        jsr await_frame
        tay
taken:  lda receive_byte        ; the next frame may overtake what follows
        uncut first, taken
        asl a
align:  ror a
        iny
        cpy #8+2
        bcc align
        ldy rs232_input_write
        sta (rs232_input_ring),y
        iny
        cpy rs232_input_read
        beq overrun
        sty rs232_input_write
        tay
        txa
        lsr a
        bcs leave_rs232_nmi
        tya
        beq faulty              ; all low: a break
        lda #RS232_FRAMING_ERROR ^ RS232_BREAK
        skip_next_word
overrun:
        lda #RS232_OVERRUN ^ RS232_BREAK
faulty: eor #RS232_BREAK
report: jsr add_rs232_status
        always beq, leave_rs232_nmi
endroutine

; Waits for a start bit. The first interval is a bit plus the whole pages of rs232_custom_rate: with the time that two
; NMIs take to get going, the samples fall before the middle of the bits, since they can only be delayed.
;   in: A = 0 or COMMAND_PARITY, either of which stops the timer    out: A = rs232_bit_count, carry clear    keeps: X, Y
routine await_frame
        uncut
        sta CIA2_CONTROL_B
        clc
        lda rs232_bit_time+1
        adc rs232_custom_rate+1
        sta CIA2_TIMER_B+1
        lda rs232_enabled
        and #SENDING
        ora #CIA_ENABLE | AWAITING_FRAME
        sta rs232_enabled
        sta CIA2_INTERRUPTS
        lda rs232_bit_count
        sta receive_count
        asl receive_ones
        clc
entry receiver_ready
        rts
endroutine
