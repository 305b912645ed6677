; OPEN, CHRIN, CHROUT and CLOSE on tape. A file passes through the tape buffer, and ends with a zero.

.include "kernal.inc"
.include "tape/recording.inc"

.import note_end_of_file
.import point_at_buffer, prepare_to_record, read_buffer, search_tape, write_block, write_header, write_last_block

;   out: carry set and A = 0, 5 or 9 on an error
routine tape_open
        lda secondary_address
        and #TAPE_MODE_BITS
        bne write
        ldx #TAPE_BUFFER_SIZE - 1
        stx tape_index
        jmp search_tape
write:  jsr prepare_to_record
        bcs done
        lda #TYPE_DATA_HEADER
        jsr write_header
entry begin_data_block          ; in: the result of a write
        bcs done
        tay
        sty tape_index
        lda #TYPE_DATA
        sta (tape_buffer_pointer),y
done:   rts
endroutine

;   out: Y = the next index; carry set if that is past the buffer
routine advance_index
        inc tape_index
        ldy tape_index
        cpy #TAPE_BUFFER_SIZE
        rts
endroutine

; Looks one byte ahead, so that the last comes with STATUS_END_OF_FILE.
;   out: A; carry set and A = 0 on STOP    keeps: X
routine tape_chrin
        stx callers_x
        jsr take_byte
        bcs out
        sta callers_byte
        jsr take_byte
        bcs out
        bne more
        jsr note_end_of_file
more:   dec tape_index
        lda callers_byte
out:    ldx callers_x
        tay
        rts
endroutine

;   out: A, and Z by it; carry set and A = 0 on STOP
routine refill_buffer
        jsr read_buffer
        bcs done
        sta tape_index
entry take_byte
        jsr advance_index
        bcs refill_buffer
        lda (tape_buffer_pointer),y
done:   rts
endroutine

;   in: output_byte    out: A = the byte; or carry set and A = 0 on STOP    keeps: X, Y
routine tape_chrout
        stx callers_x
        sty callers_byte
put:    jsr advance_index
        bcs flush
        lda output_byte
        sta (tape_buffer_pointer),y
out:    ldx callers_x
        ldy callers_byte
        rts
flush:  jsr point_at_buffer
        jsr write_block
        jsr begin_data_block
        bcc put
        bcs out                 ; always
endroutine

;   out: carry set on STOP
routine tape_close
        lda secondary_address
        and #TAPE_MODE_BITS
        clc
        beq done
        lda #0
        sta output_byte
        jsr tape_chrout
        bcs done
        jsr point_at_buffer
        jmp write_last_block
done:   rts
endroutine
