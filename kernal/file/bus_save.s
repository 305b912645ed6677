; SAVE after its vector: the choice of device, and the bus's part.

.include "file/medium.inc"

.import STOP, open_on_bus, close_on_bus, listen_to_device, second, ciout, unlsn, print_saving
.import rewind_pointer, advance_pointer, pointer_at_end, tape_save
.import error_illegal_device, error_missing_file_name, error_device_not_present, release_data

.ifdef DISK_IMAGE
.include "disk/fast_save.inc"
.else
.macro offer_fast_save
.endmacro
.macro take_fast_save
.endmacro
.endif

SAVE_CHANNEL            = COMMAND_DATA | 1

;   out: as for SAVE
routine default_save
        choose_medium bus, tape_save
bus:    lda #SAVE_CHANNEL
        sta secondary_address
        lda name_length
        beq error_missing_file_name
        offer_fast_save
        jsr open_on_bus
        lda status
        bne error_device_not_present    ; the name has not arrived
        jsr print_saving
entry save_opened
        jsr listen_to_file
        take_fast_save
        jsr rewind_pointer      ; leaves the low byte in A
        jsr ciout
        lda pointer + 1
        jsr ciout
        falls_into save_next_byte
endroutine

routine listen_to_file
        jsr listen_to_device
        asl status              ; after CMD, the message has found nobody listening
        lda secondary_address
        jmp second
endroutine

; Sends the bytes from pointer up to end_address, and closes the file.
;   out: as for SAVE
routine save_next_byte
        ldy #0                  ; for every byte, since STOP's hook may change it
entry save_bytes                ; in: Y = 0
        jsr pointer_at_end
        bcs end_save
        lda (pointer),y
        jsr ciout
        jsr STOP
        bne next
entry close_and_break
        jsr close_on_bus
entry error_break               ; ends any call that STOP broke off, with no message
        lda #ERROR_BREAK
        sec
        rts
next:   jsr advance_pointer
        bne save_next_byte      ; the end comes before the pointer can wrap
entry unlisten_and_close
        jsr unlsn
        falls_into close_on_bus
        uncut routine_start, next
endroutine

; A drive that will not write, as when the name is in use, takes no further byte. SAVE then succeeds as on stock, and
; the drive's error channel tells why. One that has only lost its place takes a byte again once it is told to listen.
; So it is error 5 unless the last byte fares as the others did and CLOSE arrives.
routine end_save
        ldy status
        beq last
        jsr listen_to_file
        jsr ciout               ; any two bytes, since the file is spoilt. A refused last byte would wait for ever.
        jsr ciout
last:   lda #0
        sta status
        jsr unlsn               ; sends the last byte
        tya
        bpl compare
        and #<~(STATUS_WRITE_TIMEOUT | STATUS_READ_TIMEOUT)     ; the byte under which it left may have timed out
compare:
        eor status
        sta status
entry close_saved_file          ; in: status = 0; Y = the status to return
        jsr close_on_bus
        lda status
        bne error_device_not_present
        sty status
        jmp release_data        ; for stock's A and flags
endroutine
