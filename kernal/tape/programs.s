; LOAD, VERIFY and SAVE on tape.

.include "kernal.inc"
.include "tape/recording.inc"

.import print_loading, print_saving
.import find_header, prepare_tape, read_block, search_tape, take_header_addresses, write_block, write_header

;   out: X/Y = the end plus one; or carry set and A = 0, 5, 9, or STATUS_MISMATCH for a header beyond repair
routine tape_load
        lda verifying
        sta callers_byte
        jsr search_tape
found:  bcs failed
        lda status
        and #STATUS_MISMATCH
        cmp #STATUS_MISMATCH
        bcs failed
        jsr take_header_addresses
        lda (tape_buffer_pointer),y
        lsr
        bcs program
        jsr find_header
        jmp found
program:
        ora secondary_address   ; A = 1 for TYPE_ABSOLUTE
        bne placed

        ldx #<-2                ; indexes wrap within the zero page
size:   lda end_address + 2,x
        sbc start_address + 2,x
        sta end_address + 2,x
        inx
        bne size
        ldx #<-2
        clc
move:   lda load_address + 2,x
        sta start_address + 2,x
        adc end_address + 2,x
        sta end_address + 2,x
        inx
        bne move

placed: lda callers_byte
        sta verifying
        jsr print_loading
        jsr read_block
        ldx end_address
        ldy end_address + 1
failed: rts
endroutine

;   out: carry set and A = 0 or 9 on an error
routine tape_save
        ldy #MESSAGE_PRESS_RECORD
        jsr prepare_tape
        bcs done
        jsr print_saving
        lda secondary_address
        asl
        and #TYPE_ABSOLUTE ^ TYPE_RELOCATABLE
        ora #TYPE_RELOCATABLE
        jsr write_header
        bcs done
entry write_last_block
        jsr write_block
        bcs done
        lda secondary_address
        and #WITH_END_OF_TAPE
        beq done
        lda #TYPE_END_OF_TAPE
        jmp write_header
done:   rts
endroutine
