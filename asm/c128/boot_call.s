; BOOT_CALL. The boot sector holds "CBM", an address, a bank (ignored) and a count of further sectors for that address;
; then a title and a file name, each ended by a zero; then code.

.include "ram.inc"
.include "constants.inc"
.include "file.inc"
.include "io.inc"
.include "c128.inc"

.import open_sector_channel, read_sector, close_sector_channel
.import sector_drive, sector_track, sector_number

BOOT_SECTOR             = $0b00
BLOCKS_ADDRESS          = BOOT_SECTOR + 3
BLOCK_COUNT             = BOOT_SECTOR + 6
TITLE                   = BOOT_SECTOR + 7
SECTORS_A_TRACK         = 21            ; 255 further sectors end on track 13

.bss
blocks_left:    .res 1
name_start:     .res 1
code_start:     .res 1

.rodata
signature:      .byte "CBM"

.code
.proc BOOT_CALL
        sta sector_drive
        txa
        pha
        jsr CLOSE_ALL
        jsr CLRCHN
        pla
        sta device
        jsr open_sector_channel
        bcs done
        jsr read_boot_sectors
        php
        pha
        jsr close_sector_channel
        pla
        plp
        bcs done
        bne done
        jsr load_boot_file
        bcs done
        jsr run_boot_code
        clc
done:   rts
.endproc

;   out: carry set and A = the error; or else Z set if the disk boots
.proc read_boot_sectors
        ldx #0
        stx sector_number
        stx pointer
        inx
        stx sector_track
        lda #>BOOT_SECTOR
        sta pointer + 1
        jsr read_sector
        bcs done
        ldx #3
check:  lda BOOT_SECTOR - 1,x
        eor signature - 1,x
        bne done
        dex
        bne check
        jsr announce
        lda BLOCKS_ADDRESS
        sta pointer
        lda BLOCKS_ADDRESS + 1
        sta pointer + 1
        lda BLOCK_COUNT
        sta blocks_left
        beq all_read
next:   inc sector_number
        lda sector_number
        eor #SECTORS_A_TRACK
        bne read
        sta sector_number
        inc sector_track
read:   jsr read_sector
        bcs done
        inc pointer + 1
        beq all_read            ; never round into page zero
        dec blocks_left
        bne next
all_read:
        clc
done:   rts
.endproc

; Prints the title, and finds the file name after it.
.proc announce
        jsr PRIMM
        .byte CARRIAGE_RETURN, "BOOTING ", 0
        ldx #<TITLE
next:   lda BOOT_SECTOR,x
        beq ended
        jsr CHROUT
        inx
        bne next
        dex
ended:  inx
        stx name_start
        jsr PRIMM
        .byte "...", CARRIAGE_RETURN, 0
        rts
.endproc

; Loads the named file, if there is one, at its own address, and finds the code after the name.
;   out: carry set and A = the error
.proc load_boot_file
        ldx name_start
        beq malformed
next:   lda BOOT_SECTOR,x
        beq ended
        inx
        bne next
malformed:
        lda #ERROR_FILE_NOT_FOUND
        sec
        rts
ended:  txa
        inx
        beq malformed
        stx code_start
        sec
        sbc name_start
        clc
        beq done
        ldx name_start
        dex                     ; "0:" goes over the two bytes before the name, which have been used
        dex
        adc #2
        ldy #>BOOT_SECTOR
        jsr SETNAM
        lda sector_drive
        sta BOOT_SECTOR,x
        lda #':'
        sta BOOT_SECTOR + 1,x
        lda #0
        ldx device
        ldy #1
        jsr SETLFS
        jmp LOAD
done:   rts
.endproc

.proc run_boot_code
        lda #>BOOT_SECTOR
        pha
        ldx code_start
        dex
        txa
        pha
        rts
.endproc
