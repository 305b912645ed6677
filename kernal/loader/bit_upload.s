; How kernal.rom gets the loader's program into the drive: a bit at a time. kernal-disk.rom has disk/stream.s.

.ifndef DISK_IMAGE

.include "loader/loader.inc"

.import command_drive, await_clock_low, release_clock, release_after_pause, receive_file
.import drive_part_1, drive_part_2, drive_part_3, RECEIVE_COMMAND, LAST_FILE_NAME

BUS                     = CIA2_PORT_A

; Uploads the loader's program. The drive starts it if all of it has arrived, and the checksum is right.
;   out: goes on at receive_file, with the screen's VIC_CONTROL on the stack
routine upload_program
        ldx #<RECEIVE_COMMAND
        ldy #<(LAST_FILE_NAME - RECEIVE_COMMAND)
        jsr command_drive
        ldx #<-PART_SIZE
        lda #$ff                ; 2.8 ms
        jsr await_clock_low
column: lda drive_part_3 + PART_SIZE - 256,x
        jsr upload_byte
        lda drive_part_2 + PART_SIZE - 256,x
        jsr upload_byte
        lda drive_part_1 + PART_SIZE - 256,x
        jsr upload_byte
        inx
        bne column
        jsr release_after_pause
        and #VIC_BANK_BITS | RS232_TXD
        sta port_at_rest
        blank_screen            ; the drive sends nothing for a turn of the disk
        falls_into receive_file
endroutine

; Sends A to the receiver, at 48 cycles a bit. CLK has 24 to rise, and keeps its bit for 24 after the edge.
;   keeps: X
routine upload_byte
        eor #%00011110          ; the receiver's count of bits inverts these
        sta bus_byte
        ldy #8
next:   jsr release_clock
        lsr bus_byte
        bcc zero
        ora #BUS_CLOCK_OUT
zero:   sta BUS
        eor #BUS_DATA_OUT
        sta BUS
        dey
        bne next
done:   rts
        uncut next, done
endroutine

.endif
