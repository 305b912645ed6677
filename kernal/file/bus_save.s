; SAVE after its vector: the choice of device, and the bus's part.

.include "kernal.inc"

.import STOP, open_on_bus, close_on_bus, listen, second, ciout, unlsn, print_saving
.import rewind_pointer, advance_pointer, pointer_at_end, tape_save
.import error_illegal_device, error_missing_file_name, error_break

SAVE_CHANNEL            = COMMAND_DATA | 1

;   out: as for SAVE
routine default_save
        ldy device
        cpy #FIRST_BUS_DEVICE
        bcs bus
        dey
        bne refuse
        jmp tape_save
refuse: jmp error_illegal_device
nameless:
        jmp error_missing_file_name
bus:    lda #SAVE_CHANNEL
        sta secondary_address
        lda name_length
        beq nameless
        jsr open_on_bus
        jsr print_saving
        lda device
        jsr listen
        lda secondary_address
        jsr second
        jsr rewind_pointer      ; leaves the low byte in A
        jsr ciout
        lda pointer + 1
        jsr ciout
        ldy #0
        falls_into save_bytes
endroutine

; Sends the bytes from pointer up to end_address, and closes the file.
;   in: Y = 0    out: as for SAVE
routine save_bytes
next:   jsr pointer_at_end
        bcs sent
        lda (pointer),y
        jsr ciout
        jsr STOP
        beq stopped
        jsr advance_pointer
        jmp next
stopped:
        jsr close_on_bus
        jmp error_break
sent:   jsr unlsn
        falls_into close_on_bus
endroutine
