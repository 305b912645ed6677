; SAVE to a bus device.

.include "kernal.inc"

.import STOP, open_on_bus, close_on_bus, listen, second, ciout, unlsn, print_saving
.import rewind_pointer, advance_pointer, pointer_at_end, error_missing_file_name, error_break

SAVE_CHANNEL            = COMMAND_DATA | 1

;   out: as for SAVE
routine serial_save
        lda #SAVE_CHANNEL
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
        near beq, save_bytes    ; always
nameless:
        jmp error_missing_file_name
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
