; The sender. At each tick of timer A the level worked out at the tick before goes out, so that all edges are equally
; late.

.include "kernal.inc"
.include "rs232/rs232.inc"

.import add_rs232_status

; As send_count it is past the stop bits, and as send_level it is high. It also enables timer A's interrupt.
BETWEEN_FRAMES = CIA_ENABLE | %01000000 | SENDING

; Sends one bit, and works out the next.
;   keeps: X
routine send_bit
first:  lda CIA2_PORT_A
        ora #RS232_TXD
        bit send_level
        bmi drive
        eor #RS232_TXD
drive:  sta CIA2_PORT_A
next:   dec send_count
        bmi stop_bit
        bne data_bit
        lda #COMMAND_PARITY
        bit rs232_command
        beq next
        bmi counted             ; mark and space are odd and even parity of nothing
        lda send_ones
counted:
        bvs even
        eor #1
even:   sta send_byte
data_bit:
        lsr send_byte
        bcc level
        inc send_ones
level:  ror send_level
        rts

stop_bit:
        lda rs232_control
        asl a
        lda #1
        adc send_count          ; carries at -1, and at -2 with two stop bits
        bcs level
        lda rs232_command
        lsr a
        bcc clear_to_send
        lda #RS232_DSR_MISSING
        bit CIA2_PORT_B         ; read_handshake would keep the receiver waiting too long
        bpl missing
        bvs clear_to_send
        lda #RS232_CTS_MISSING
missing:
        jsr add_rs232_status
halt:   dec rs232_enabled
        rts
clear_to_send:
        ldy rs232_output_read
        cpy rs232_output_write
        beq halt
        inc rs232_output_read
        lda (rs232_output_ring),y
        sta send_byte
        lda rs232_bit_count
        sta send_count
        asl send_ones
        sta send_level          ; bit 7 is clear
last:   rts
        uncut first, last
endroutine

; Queues a byte, waiting for room.
;   in: output_byte    out: A = the byte, carry clear    keeps: X, Y
routine rs232_chrout
        tya
        pha
full:   jsr start_sender        ; the handshake may have stopped it
        ldy rs232_output_write
        sta (rs232_output_ring),y       ; this place is always free
        iny
        cpy rs232_output_read
        beq full
        sty rs232_output_write
        pla
        tay
; Starts the sender if it is idle.
entry start_sender
        lda rs232_enabled
        lsr a
        bcs sending
        lda rs232_bit_time
        sta CIA2_TIMER_A
        lda rs232_bit_time+1
        sta CIA2_TIMER_A+1
        lda #CIA_FORCE_LOAD | CIA_START
        sta CIA2_CONTROL_A
        lda #BETWEEN_FRAMES
        sta send_count
        sta send_level
        inc rs232_enabled       ; one instruction, so that the receiver's changes cannot be lost
        sta CIA2_INTERRUPTS
sending:
        lda output_byte
        clc
        rts
endroutine
