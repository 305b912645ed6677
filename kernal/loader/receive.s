; The computer's end of the 1541 loader. The drive keeps track of what has arrived; this end stores what it is given.

.include "loader/loader.inc"

.import STOP, sample_stop_key, pull_clock, pull_data, release_lines
.import delay, hide_load_sprites, reopen, load_stopped

BUS                     = CIA2_PORT_A
RASTER_BIT_8            = %10000000     ; in VIC_CONTROL, where what is read must not be written back

; A LOAD has no other variables than these to spare.
target                  = bus_received  ; word, with bus_counter
sum                     = bus_byte
limit                   = status
at_rest                 = bus_state     ; the port with all lines released
blocks                  = key_table     ; one more than have been accepted; every scan of the keys sets it anew
.assert bus_counter = target + 1, error, "the pointer needs both"

; Receives one byte.
;   out: as for receive_bytes
routine receive_byte
        lda #8                  ; the drive needs 165 cycles for a byte on its own
        jsr delay
        lda #target - 1         ; stores it over the pointer
        sta target
        ldy #0
        sty target + 1
        sty limit
        falls_into receive_bytes
endroutine

; Receives bytes into (target) + Y + 1 up to (target) + limit. Each takes 68 cycles, counted here from its request.
;   out: X = the last byte; A = sum, with Z to match
routine receive_bytes
        lda BUS
        and #VIC_BANK_BITS | RS232_TXD
        sta at_rest
        ora #BUS_DATA_OUT
        tax
        lda #0
next:   stx BUS                 ;  0
        eor sum
        sta sum
        lda at_rest
        sta BUS                 ; 13
        lda BUS                 ; 17  bits 0, 1
        lsr
        lsr
        iny
        nop
        eor BUS                 ; 29  bits 2, 3
        lsr
        lsr
        eor a:at_rest           ;     cancels the port's other bits
        eor BUS                 ; 41  bits 4, 5
        lsr
        lsr
        eor at_rest
        eor BUS                 ; 52  bits 6, 7
        sta (target),y
        cpy limit
        bcc next
done:   same_page next, done
        tax
        eor sum
        sta sum
        rts
endroutine

; Takes blocks, with the screen blank and interrupts off, until the drive has no more.
;   in: end_address = where the file's third byte belongs; X = 0    out: goes on at load_stopped or reopen
routine receive_file
        jsr hide_load_sprites   ; an interrupt may have brought them back
        inx
        stx blocks
        lda VIC_CONTROL
        and #<~RASTER_BIT_8
        pha
        and #<~VIC_DISPLAY_ON
        sta VIC_CONTROL
        jmp await_block
endroutine

; Takes a header and its block, and tells the drive whether the checksum is right.
routine receive_sector
        jsr receive_byte
        pha                     ; the block's count of bytes
        jsr receive_byte
        txa
        pha                     ; its number
        jsr receive_byte
        pha                     ; the kind of header
        jsr receive_byte
        stx sum                 ; what the XOR of its bytes must be
        pla
        tay

        pla                     ; target = end_address + 254 * (number - FIRST_BLOCK) - LOAD_ADDRESS_SIZE - 1
        pha
        tax
        dex
        txa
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

        pla
        dey
        .assert BLOCK_FOLLOWS = 1, error
        near bne, no_more_blocks
        cmp #FIRST_BLOCK
        bne whole
        tay                     ; the load address goes where the next byte will replace it
        .assert FIRST_BLOCK = LOAD_ADDRESS_SIZE, error, "A serves as both"
        jsr receive_bytes
        dey
        jsr receive_bytes
        dey
whole:  pla
        sta limit
        jsr receive_bytes
        bne refuse
        inc blocks
        jsr pull_clock
refuse: jsr pull_data
        lda #<~(BUS_CLOCK_OUT | BUS_DATA_OUT)
        jsr release_lines
        falls_into await_block
endroutine

; The drive holds CLK low until it has something to send.
routine await_block
busy:   jsr sample_stop_key
        jsr STOP
        near beq, loader_stopped
        lda #0
        sta sum
        bit BUS
        near bvs, receive_sector
        bvc busy                ; always
endroutine

; If anything is amiss the DOS gets the file back, to try in its own way and report its own error. A chain that loops is
; the exception, since the DOS would follow it for ever.
;   in: Y = the kind of header less one, A = its number, target to match, and its count on the stack
routine no_more_blocks
        tax
        pla
        cpy #CHAIN_LOOPS - 1
        beq ended
        cpy #FILE_ENDS - 1
        bne amiss
        cpx blocks              ; as many blocks as the drive has counted
        bne amiss
        adc target
        sta end_address
        lda target + 1
        adc #0
        sta end_address + 1
ended:  tya
entry loader_stopped            ; in: A = the status
        sta status
        pla
        sta VIC_CONTROL
        jmp load_stopped
amiss:  pla
        sta VIC_CONTROL
        falls_into reopen
endroutine
