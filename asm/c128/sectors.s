; Reading sectors from the drive in `device`, for BOOT_CALL. It needs no place in the file table.

.include "ram.inc"
.include "constants.inc"
.include "iec.inc"

.export open_sector_channel, read_sector, close_sector_channel
.export sector_drive, sector_track, sector_number

DATA_CHANNEL            = 13
COMMAND_CHANNEL         = 15

.bss
sector_drive:   .res 1                  ; a digit
sector_track:   .res 1
sector_number:  .res 1

.rodata
block_read:     .byte "U1:13 ", 0

.code
;   out: carry set and A = the error
.proc open_sector_channel
        lda #COMMAND_OPEN | DATA_CHANNEL
        jsr listen_on
        lda #'#'
        jsr CIOUT
        jsr UNLSN
        lda status
        asl
        lda #ERROR_DEVICE_NOT_PRESENT
        rts
.endproc

.proc close_sector_channel
        lda #COMMAND_CLOSE | DATA_CHANNEL
        jsr listen_on
        jmp UNLSN
.endproc

;   in: pointer = where to    out: carry set and A = the error
.proc read_sector
        lda #COMMAND_DATA | COMMAND_CHANNEL
        jsr listen_on
        ldx #0
letter: lda block_read,x
        beq numbers
        jsr CIOUT
        inx
        bne letter
numbers:
        lda sector_drive
        jsr CIOUT
        lda sector_track
        jsr send_number
        lda sector_number
        jsr send_number
        jsr UNLSN
        bit status
        bmi failed

        lda #COMMAND_DATA | COMMAND_CHANNEL
        jsr talk_on
        jsr ACPTR
        tax
drain:  jsr ACPTR
        lda status
        beq drain
        jsr UNTLK
        cpx #'0'
        bne failed

        lda #COMMAND_DATA | DATA_CHANNEL
        jsr talk_on
        ldy #0
next:   jsr ACPTR
        sta (pointer),y
        iny
        bne next
        jsr UNTLK
        lda status
        and #<~STATUS_END_OF_FILE
        bne failed
        clc
        rts
failed: lda #ERROR_FILE_NOT_FOUND
        sec
        rts
.endproc

; Sends a space and two decimal digits.
.proc send_number
        ldx #'0' - 1
        sec
tens:   inx
        sbc #10
        bcs tens
        adc #'0' + 10
        tay
        lda #' '
        jsr CIOUT
        txa
        jsr CIOUT
        tya
        jmp CIOUT
.endproc

;   in: A = secondary address
.proc listen_on
        jsr start_afresh
        jsr LISTEN
        txa
        jmp SECOND
.endproc

.proc talk_on
        jsr start_afresh
        jsr TALK
        txa
        jmp TKSA
.endproc

; Clears the status.
;   out: X = what A was, A = the device
.proc start_afresh
        tax
        lda #0
        sta status
        lda device
        rts
.endproc
