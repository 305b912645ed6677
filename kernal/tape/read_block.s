; Reading a block from its two copies.
;
; A flawless first copy settles it. Otherwise the second is stored over the first, and may itself have flaws only where
; the first is known to be good: the first had the right length, and the place is not in the list of its flaws.
; The list holds only low bytes, so it errs on the safe side.

.include "kernal.inc"
.include "tape/recording.inc"

.import add_to_checksum, advance_pointer, begin_payload, count_down
.import ask_for_play, end_read, point_at_buffer, read_byte, start_tape, watch_stop_key, watch_vectors

VICE_READ_COMMAND       = $0e           ; in X at its trap

; Reads the next block into the tape buffer. Clears the status first.
routine read_buffer
        jsr point_at_buffer
        lda #0
        sta status
        near beq, read_or_compare
endroutine

; Reads or verifies the next block, from start_address to end_address, and adds its errors to the status.
;   out: A = 0; carry set on STOP
routine read_block
        lda verifying
entry read_or_compare
        sta comparing
        jsr ask_for_play
        ldx #VICE_READ_COMMAND
        near bcc, read_copies
        rts
endroutine

routine read_copies
        jsr start_tape
        sta block_status        ; negative: no copy yet
        stx flaw_count
        bne junk                ; always

; The checksum must follow the data, and nothing the checksum. Otherwise bytes may lie in the wrong places.
check:  jsr read_byte
        bcs short
        jsr add_to_checksum
        jsr read_byte
        lda #STATUS_LONG_BLOCK | STATUS_CHECKSUM
        bcc misplaced
        lda checksum
        beq judge
        lda #STATUS_CHECKSUM
        bne judge               ; always
short:  lda #STATUS_SHORT_BLOCK | STATUS_CHECKSUM
misplaced:
        sta flaw_count          ; too many: nothing is known to be good
        sta patience            ; data may have passed for a second copy's countdown, so the true one can still come
judge:  ora copy_status
        ldx block_status
        beq judged
        sta block_status
judged: inc patience            ; what the countdown left: none after the second copy

silent: dec patience
        bne wait
        lda block_status
        bmi wait
        jmp end_read
junk:   sta within_block
wait:   jsr watch_vectors
        jsr read_byte
        bcs silent
        ldx within_block
        bne wait

; Any one byte of the countdown tells where the data starts.
count:  sta countdown
missed: jsr count_down
        beq begin
        cmp #2 * COUNTDOWN_SIZE
        bcs junk
        jsr read_byte
        bcs missed
        bcc count               ; always

begin:  sta copy_status
        inc within_block
        jsr begin_payload
next:   jsr watch_stop_key
        bcs check
        jsr read_byte
        bcs lost
        ldx comparing
        bne compare
        ldx block_status
        beq take
        sta (pointer),y
        bne take                ; always
compare:
        cmp (pointer),y
        beq take
lost:   beq short
        lda pointer
        ldx flaw_count
        cpx #MAX_FLAWS
        bcs unknown
        bit block_status
        bpl search
        sta flaws,x             ; the first copy lists the place, and then finds it in the list
        inc flaw_count
        inx
search: dex
        bmi known
        cmp flaws,x
        bne search
unknown:
        lda #STATUS_MISMATCH
        sta copy_status
known:  lda (pointer),y
take:   jsr add_to_checksum
        jsr advance_pointer
        bne next                ; always
endroutine
