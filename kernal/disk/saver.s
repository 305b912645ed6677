; The program that runs in the 1541 for a fast SAVE. It takes the file as a stream, and has the DOS's own routines
; allocate, encode and write each block, and close the file. It leaves out what makes the DOS slow: decoding a block
; again once it is written, and waiting a turn to verify each. It verifies a whole track before it leaves that.
;
; On any trouble it gives back all that it has allocated, and returns. The DOS then gets the file the slow way, and
; makes its own attempts and reports.

.include "loader/loader.inc"

; What the DOS offers. Ours is the second job, whose code is at JOB_ADDRESS.
JOB                     = 1
JOB_ADDRESS             = $0400
EXECUTE                 = $e0
SECTOR_STEP             = 10
JOB_DONE                = 1
job                     = $00 + JOB
job_track               = $06 + 2 * JOB
job_sector              = job_track + 1
buffer_page             = $31
track_sectors           = $43
block_is_encoded        = $50
track                   = $80
sector                  = $81
listening               = $79           ; an error then closes the channel
channel                 = $82
secondary               = $83
CHANNEL                 = 1             ; the DOS's first choice, and SAVE's secondary address too
block_count             = $b5 + CHANNEL
encoded_head            = $01bb         ; a block's first 69 bytes; the other 256 are in its buffer
ENCODED_SIZE            = 325
LAST_ENCODED_BYTE       = $4a           ; of every block; the end of the writing may cut it short
bam_mode                = $02f9
WRITING_A_FILE          = $c1           ; the DOS then writes the BAM at CLOSE only, not at each new track
NO_SYNC_ERROR           = $21
dos_report_error        = $c1c8
dos_set_job_sector      = $d6d3         ; of job A, from `track` and `sector`
dos_close               = $db00
dos_finish_closing      = $db23         ; all that follows the last block
dos_get_file_sector     = $de3e         ; of `channel`, into `track`, and `sector` and A
dos_allocate_next       = $f121         ; from `track` and `sector`, into them
dos_await_sync          = $f556
dos_write_block         = $f575
WRITE_LENGTH            = $f5d9 - dos_write_block       ; up to where it decodes the block again
dos_end_job             = $f969         ; with A as its result

; Allocation changes the BAM, and the DOS's notes on it in the second page. This many bytes of each are kept.
KEPT                    = $8e
bam                     = $0700
bam_notes               = $02fc - KEPT

; Ours
kept_notes              = $0300
kept_bam                = $0500
write_block             = $0590         ; a copy of the DOS's
block                   = $0600
sums                    = $04e0         ; for each sector that is yet to be verified, that of its encoded bytes; otherwise 0
sectors_left            = $11
SUM_SEED                = <encoded_head
OPCODE_RTS              = $60
FINGERPRINT             = $74           ; of the parts of the ROM that have no published entry

drive_program saver_program, STREAM_ADDRESS
        lda #WRITING_A_FILE     ; as OPEN has set it, before our command
        sta bam_mode
        lda bam_changed         ; only a new file has a block allocated
        ldx #KEPT
@keep:  adc dos_write_block - 1,x
        adc dos_close,x
        tay
        lda dos_write_block - 1,x
        sta write_block - 1,x
        lda bam,x
        sta kept_bam,x
        lda bam_notes,x
        sta kept_notes,x
        lda #0
        sta sums - 1,x          ; and beyond, where kept_bam is written later
        tya
        dex
        bne @keep
        cmp #FINGERPRINT
        bne done
        lda #OPCODE_RTS
        sta write_block + WRITE_LENGTH
        inx
        stx channel
        stx secondary
        stx listening
        jsr dos_get_file_sector
        pha
        lda track
        pha
        jsr take_stream_byte

; A block is written when the byte after it has come, since only that tells whether it is the last.
next_block:
        jsr aim
        ldy #2
        lda stream_byte
@store: sta block,y
        add_to_sum stream_sum
        jsr take_stream_byte
        bcs last_block
        iny
        bne @store
        skip_next_word
        .assert * = JOB_ADDRESS, error, "the job's code is not in its place"
        always beq, write_job   ; the DOS starts a job with Z set
        lda sector              ; past sector 0 the DOS steps by one less, which would come too soon
        cmp #SECTORS - SECTOR_STEP
        adc #0
        sta sector
        jsr dos_allocate_next
        lda track
        ldy sector
        always bpl, link
done:   rts
last_block:
        eor stream_sum
        bne give_up
        sta track
link:   sta block
        sty block + 1
        inc block_count
        beq give_up
        lda #EXECUTE
        sta job
        ldy #1
        cli
@busy:  sty settling_ticks      ; with the encoding, the head still has 70 ms before it writes
        ldx job
        bmi @busy
        dex
        bne give_up
        lda track
        bne next_block
        lda #DRIVE_DATA_OUT
        sta DRIVE_BUS
        pla
        pla
        jmp dos_finish_closing

disk_is_gone:
        lda #NO_SYNC_ERROR
        jmp dos_report_error

give_up:
        lda disk_changed        ; the idle DOS would then drop the file without a word
        bne disk_is_gone
        ldx #KEPT
@back:  lda kept_bam,x
        sta bam,x
        lda kept_notes,x
        sta bam_notes,x
        dex
        bne @back
        stx block_count
        pla
        sta track
        pla
        sta sector
aim:    lda #JOB
        jmp dos_set_job_sector

; Writes the block. After the last on a track it reads all of that track's back, in one turn.
write_job:
        lda #>block
        sta buffer_page
        jsr write_block
        sty block_is_encoded    ; 0, so that the job's end does not decode it
        ldy #<encoded_head
        tya
        clc
@head:  adc encoded_head - <encoded_head,y
        iny
        bne @head
@rest:  adc block,y
        iny
        bne @rest
        adc #0
        ldx job_sector
        sta sums,x
        lda track
        cmp job_track
        beq @done
        lda track_sectors
        sta sectors_left
        inx                     ; that sector is passing by now
@sector:
        inx
        txa
        cmp track_sectors
        bcc @known
        sbc track_sectors
        tax
@known: jsr dos_await_sync      ; the header's
        bvc *
        jsr dos_await_sync
        ldy #ENCODED_SIZE / 2
        lda #(SUM_SEED + LAST_ENCODED_BYTE) .mod 255
        clc
@read:  .repeat 2
        bvc *
        adc DISK_BYTE
        clv
        .endrepeat
        dey
        bne @read
        adc #0
        eor sums,x
        beq @same
        lda sums,x
        bne @end                ; with Y = 0
@same:  sta sums,x
        dec sectors_left
        bne @sector
@done:  iny
        .assert JOB_DONE = 1, error
@end:   tya
        jmp dos_end_job
        .assert * <= sums, error, "the sums would overwrite the program"
        .byte END_OF_PROGRAM
        .reloc
