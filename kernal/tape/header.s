; Headers: finding one by name, and writing one.

.include "kernal.inc"
.include "tape/recording.inc"

.import CHROUT, error_illegal_device, print_message, print_searching
.import ask_for_key, read_buffer, write_with_leader

SHOWN_NAME_SIZE         = 16

; Refuses a buffer below $0200, and asks for the deck's key.
;   out: carry set and A = 0 or 9 on an error
routine prepare_to_record
        ldy #MESSAGE_PRESS_RECORD
        skip_next_word
entry prepare_to_play
        ldy #MESSAGE_PRESS_PLAY
        lda tape_buffer_pointer + 1
        lsr
        near bne, ask_for_key
        jmp error_illegal_device
endroutine

; The start of LOAD, and of OPEN for reading.
;   out: carry set and A = 0, 5 or 9 on an error
routine search_tape
        jsr prepare_to_play
        bcs done
        jsr print_searching
        jmp find_header
done:   rts
endroutine

; Reads on to the next header whose name starts with the file's name.
;   out: carry set and A = 0 (STOP) or 5 (the end of the tape) if there is none
routine find_header
next:   jsr read_buffer         ; VICE replaces this call
        lda #ERROR_BREAK
        bcs done
        tay
        lda (tape_buffer_pointer),y
        cmp #TYPE_END_OF_TAPE
        beq done
        bcs next
        and #<~TYPE_DATA
        beq next

        bit message_mode
        bpl compare
        ldy #MESSAGE_FOUND
        jsr print_message
        ldy #HEADER_NAME
show:   lda (tape_buffer_pointer),y
        jsr CHROUT
        iny
        cpy #HEADER_NAME + SHOWN_NAME_SIZE
        bne show

compare:
        ldx #0
same:   jsr name_character
        bcs found
        cmp (tape_buffer_pointer),y
        beq same
        bne next                ; always
found:  clc
done:   rts
endroutine

; Steps through the file's name.
;   in: X = index    out: X one more, Y = its place in a header, A = the character; past the end, a space and carry set
routine name_character
        txa
        tay
        lda #' '
        cpy name_length
        bcs padded
        lda (name_pointer),y
padded: inx
        .repeat ::HEADER_NAME
        iny
        .endrepeat
        rts
endroutine

; Writes a header with the file's name, start_address and end_address, and keeps those.
;   in: A = its type    out: A = 0; carry set on STOP
routine write_header
        ldy #0
        sta (tape_buffer_pointer),y
address:
        ldx header_variables,y
        lda 0,x
        iny
        sta (tape_buffer_pointer),y
        cpy #HEADER_ADDRESSES_SIZE
        bne address
        ldx #0
name:   jsr name_character
        sta (tape_buffer_pointer),y
        cpy #TAPE_BUFFER_SIZE - 1
        bne name
        jsr point_at_buffer
        lda #HEADER_LEADER
        jsr write_with_leader
        falls_into take_header_addresses
endroutine

; Sets start_address and end_address from the header in the buffer.
;   out: A = Y = 0    keeps: carry
routine take_header_addresses
        ldy #HEADER_ADDRESSES_SIZE
next:   ldx header_variables - 1,y
        lda (tape_buffer_pointer),y
        sta 0,x
        dey
        bne next
        tya
entry header_done
        rts
endroutine

routine header_variables
        .byte start_address, start_address + 1, end_address, end_address + 1
endroutine

; Makes start_address and end_address span the tape buffer.
routine point_at_buffer
        lda tape_buffer_pointer
        sta start_address
        clc
        adc #TAPE_BUFFER_SIZE
        sta end_address
        lda tape_buffer_pointer + 1
        sta start_address + 1
        adc #0
        sta end_address + 1
        rts
endroutine
