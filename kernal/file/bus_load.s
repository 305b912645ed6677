; LOAD and VERIFY from a bus device.

.include "iec/bus.inc"

.import STOP, open_on_bus, close_on_bus, talk, tksa, acptr, untlk, hide_harmful_sprites, fast_load, fast_load_opened
.import print_searching, print_loading, add_status, load_done
.import error_missing_file_name, error_device_not_present, error_file_not_found, error_break

LOAD_CHANNEL            = COMMAND_DATA | 0
FIRST_PLAIN_PAGE        = 4             ; a file below may take the machine over while it loads

;   in: status = 0    out: as for LOAD
routine serial_load
        lda #0
        sta sprites_during_load
        lda name_length
        beq error_missing_file_name
        jsr print_searching
        jmp fast_load
endroutine

.ifdef DISK_IMAGE
.import try_block_load
.else
try_block_load          = load_bytes
.endif

; LOAD with stock's traffic: OPEN, one TALK from the file's first byte to its last, and CLOSE.
;   in: carry set if the 1541 loader may take over after the file's address
routine open_and_load
        rol
        ldx secondary_address
        cpx #1
        rol
        tax                     ; bit 1 has the carry, and bit 0 says that the file goes to its own address
        lda #LOAD_CHANNEL
        sta secondary_address
        jsr open_on_bus         ; does not come back here if nobody answers
        jsr hide_harmful_sprites        ; to the end, since ACPTR would take 2.8 ms over it for every byte
        jsr talk_on_load_channel
        jsr acptr
        sta end_address
        lda status
        and #STATUS_NOT_PRESENT | STATUS_READ_TIMEOUT
        bne load_result
        jsr acptr
        tay
        txa
        lsr
        bcs placed
        ldy load_address
        sty end_address
        ldy load_address + 1
placed: sty end_address + 1
        pha
        jsr print_loading
        pla
        ldy end_address + 1
        cpy #FIRST_PLAIN_PAGE
        bcc load_bytes
        lsr
        bcs fast_load_opened
        falls_into try_block_load
endroutine

; Nothing of ours is on the stack when a byte is stored, so a file may load over it and start itself.
; STOP's hook may change any register.
;   in: the device talks, and has sent the load address
routine load_bytes
        lda status
        asl                     ; never $7f, which POKE 808,239 would take for the key
        bmi load_ended
        jsr STOP
        beq load_stopped
        jsr acptr
        tax
        lda #STATUS_READ_TIMEOUT
        and status
        bne load_ended
        tay
        txa
        ldx verifying
        beq store
        eor (end_address),y
        beq advance
        lda #STATUS_MISMATCH
        jsr add_status
        skip_next_word
store:  sta (end_address),y
advance:
        inc end_address
        bne load_bytes
        inc end_address + 1
        bne load_bytes          ; a file that goes on past $FFFF ends as if by STOP

entry load_ended
        jsr untlk
entry load_stopped
        jsr close_on_bus
entry load_result               ; the status tells how it went
        lda VIC_SPRITE_ENABLE
        bne judge               ; the file or an interrupt has chosen others
        lda sprites_during_load
        sta VIC_SPRITE_ENABLE
judge:  lda #STATUS_READ_TIMEOUT
        bit status
        bmi error_device_not_present
        bne load_not_found
        bvs load_done
        jmp error_break
entry load_not_found
        jmp error_file_not_found
endroutine

routine talk_on_load_channel
        ldy #LOAD_CHANNEL
entry talk_on_channel           ; in: Y = the secondary address
        lda device
        jsr talk
        tya
        always bcc, tksa
endroutine
