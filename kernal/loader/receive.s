; The computer's end of the 1541 loader. The drive keeps track of what it has sent; this end stores what it is given.

.include "loader/loader.inc"

.import STOP, untlk, add_status, fast_load_amiss, fast_load_ended

BUS                     = CIA2_PORT_A
VIC_PAGES               = %11111100     ; the bits that the addresses of the VIC's registers share
WHOLE_LENGTH            = 255           ; a block's bytes with the checksum

; Receives one byte, without storing it.
;   out: as for receive_bytes
routine receive_byte
        ldy #WHOLE_LENGTH - 1
        falls_into receive_bytes
endroutine

; Receives bytes for (target) + Y + 1 up to (target) + block_limit, and stores all but the last. VERIFY gets only the first.
; Each takes 71 cycles, counted here from its request.
;   out: X = the last byte, Y = its place, and carry set if that is not the file's; A = block_sum, which has them all
routine receive_bytes
        lda port_at_rest
        ora #BUS_DATA_OUT
        tax
        lda #0
        cmp verifying
busy:   bit BUS                 ; the drive holds CLK low until it has something to send
        bvc busy
        sei
        bcs request
        clv                     ; V says that more may follow
        always bvc, request
rest:   eor BUS                 ; 30  bits 2, 3
        lsr
        lsr
        nop
        eor port_at_rest        ;     cancels the port's other bits
        eor BUS                 ; 43  bits 4, 5
        lsr
        lsr
        eor port_at_rest
        cpy block_limit
        eor BUS                 ; 57  bits 6, 7
        bcs done
        bvc done
        sta (target),y
request:
        stx BUS                 ;  0
        eor block_sum
        sta block_sum
        lda port_at_rest
        sta BUS                 ; 13
        lda BUS                 ; 17  bits 0, 1
        iny
        lsr
        lsr
        always bpl, rest
done:   tax
        eor block_sum
        sta block_sum
        rts
        same_page busy, done
        uncut routine_start, busy       ; each call counts against the little time that a block leaves
endroutine

; Takes blocks until the drive has no more. Interrupts run while it reads the disk.
;   in: end_address = where the file's third byte belongs; block_sum = 0
;   out: goes on at fast_load_ended or fast_load_amiss
routine receive_file
        cli
        jsr STOP
        beq stopped
        jsr receive_byte
        stx block_limit
        jsr receive_byte
        dex                     ; target = end_address + 254 * (number - FIRST_BLOCK) - 3
        txa
        pha
        asl
        eor #$ff
        bcc low
        dex
low:    dex
        dex
        clc
        adc end_address
        sta target
        txa
        adc end_address + 1
        sta target + 1
        jsr receive_byte
        tax
        pla
        tay
        lda block_limit
        sta block_sum
        cpx #LAST_BLOCK
        beq sized
        cpx #WHOLE_BLOCK
        bne no_block
        lda #WHOLE_LENGTH
        sta block_limit
sized:  sbc #2                  ; a file that sets the VIC needs its bytes in order, and the screen as it was
        adc target
        lda target + 1
        adc #0
        and #VIC_PAGES
        cmp #>VIC
        beq fast_load_amiss
        dey
        bne whole
        jsr receive_byte        ; the load address
        jsr receive_byte
        ldy #2
        skip_next_word
whole:  ldy #0
next:   jsr receive_bytes
        bcs taken
        txa
        eor (target),y
        beq next
        lda #STATUS_MISMATCH
        sta status
taken:  cpy #WHOLE_LENGTH
        bne next
        lda block_sum
        beq receive_file
        jmp fast_load_amiss

no_block:
        cpx #CHAIN_LOOPS
        beq ended
        cpx #FILE_ENDS
        bne fast_load_amiss
        clc
        adc target
        sta end_address
        lda target + 1
        adc #0
        sta end_address + 1
ended:  txa
        jsr add_status
over:   sec
        always bcs, fast_load_ended
stopped:
        jsr untlk               ; calls the drive back to its DOS
        always bcc, over
endroutine
