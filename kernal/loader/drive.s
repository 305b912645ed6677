; The program that runs in the 1541. On each track it first notes every sector's link, which tells where in the file
; each belongs, and then sends them in the order in which they come round: every third, since sending takes two.
;
; On any trouble it just goes back to the DOS. The computer then loads the file the slow way.

.include "loader/loader.inc"

; The disk's port
DISK_CONTROL            = $1c00         ; bit 7: 0 during a sync mark
DISK_MODE               = $1c0c
BYTE_SETS_V             = $ee           ; for DISK_MODE, until the next interrupt

BUSY                    = DRIVE_CLOCK_OUT | DRIVE_DATA_OUT
TRACKS                  = 35
SEEKS                   = 3             ; for one track, before the DOS is left to find it
HEADER_MARK             = 8             ; the first byte after a sync mark
DATA_MARK               = 7
GROUP_SIZE              = 5             ; bytes on the disk for four of data

; What the DOS offers
job                     = $00
job_track               = $06
SEEK                    = $b0
disk_id                 = $12           ; two bytes
head_track              = $22           ; a SEEK leaves here what the header that it has found says
group_pointer           = $30           ; word
group_index             = $34
decoded                 = $52           ; four bytes
first_track             = $7e           ; of the file last opened for LOAD
first_sector            = $026f
DOS_STACK               = $45
dos_initialise          = $d042         ; reads the BAM
dos_idle                = $ebe7
nibble_codes            = $f77f         ; the five bits on the disk for each four of data
dos_decode_group        = $f7e6         ; from (group_pointer) + group_index, into `decoded`

; Ours lie where the DOS keeps nothing while no file is open.
next_track              = job_track     ; the chain is known up to this sector
low_four_bits           = $07           ; a mask that takes a cycle longer than a constant
next_sector             = $08
held                    = $09           ; bits that wait for the next byte from the disk
on_bus                  = $0a           ; the nibble in hand, while the tables are made
sector                  = $0b           ; whose header has just passed
number                  = $0c           ; these two go into a header for the computer
kind                    = $0d
last_number             = $0e           ; given to a block so far
first_group             = $25           ; what follows a sync mark; the byte below is spoilt too
link_sectors            = $80
numbers                 = $b5           ; for each sector: 0, LINK_NOTED, or the number of a block that waits
unsent                  = numbers + SECTORS     ; blocks on this track
patience                = unsent + 1    ; runs out in three turns of the disk, unless a block gets through
link_tracks             = $d3
allowances              = $02b1 - 1     ; for each track: the blocks that the file can still have there, or else it loops
LINK_NOTED              = 1

; A byte is read as two five-bit codes, into a slot: 1 to 254 for the file's bytes, and 255 for the checksum. There is
; no time to shift the codes all to one place, so they are left in different forms (see read_groups). No two forms can
; give the same index, and so one table turns all the forms of a nibble into what `send` puts on the bus.
high_codes              = $0300
low_codes               = $0600
high_nibbles            = $0105         ; the stack lies where no code leads, from + $24 to + $40
low_nibbles             = $0700

.include "loader/drive_parts.inc"

        first_part

; This runs once, from where high_codes will be.
;   in: X = 0
        inx
        stx last_number         ; FIRST_BLOCK - 1
        stx disk_changed        ; in case the BAM cannot be read back
        lda first_track
        sta next_track
        lda first_sector
        sta next_sector
        lda DRIVE_BUS
        and #DRIVE_JUMPERS
        sta at_rest
        lda #SECTORS
        ldx #TRACKS
@allow: sta allowances,x
        dex
        bne @allow

        ldx #15
        stx low_four_bits
@nibble:
        txa                     ; the bus inverts, and the ports pair the bits so that bits 0 and 3 change places
        lsr
        and #%0011
        bcc @low
        ora #%0100
@low:   cpx #%1000
        rol
        eor #%1111
        sta on_bus
        lda nibble_codes,x
        ora #%11100000
@free:  pha                     ; a and h come with three bits of their neighbours
        tay
        lda on_bus
        sta low_nibbles,y       ; ---hhhhh
        jsr rotate
        jsr enter_high          ; aaaaa---
        pla
        sbc #%00100000 - 1
        bcs @free
        lda on_bus
        jsr enter_both          ; ddddd000, ggg000gg
        jsr rotate_and_enter    ; bb000bbb, 000ccccc
        dex
        bpl @nibble
        jmp seek

rotate_and_enter:
        jsr rotate
enter_both:
        sta low_nibbles,y
enter_high:
        jsr rotate
        jsr rotate
        sta high_nibbles,y
        rts

; Rotates Y left.
;   out: A = on_bus; carry clear
rotate: tya
        asl
        adc #0
        tay
        lda on_bus
        rts

        .assert * >= high_codes + 256, error, "the codes would overwrite the program"

; Splits each five bytes from the disk into eight codes, a to h. A round takes 126 cycles, of the 130 that the outer
; tracks allow. Three of the reads are timed, to fit all four bit rates: the numbers are the earliest cycles, counted
; from the byte last waited for.
next_group:
        lda DISK_BYTE           ; efffffgg
        sta held
        asl
        and #%11111000
        sta low_codes,y         ; fffff000
        txa
        rol
        and #%00011111
        sta high_codes,y        ; 000eeeee
; Reads a block from its fifth byte on, where the link ends.
;   in: `held`; Y = 0; called at cycle 30    out: Y = 0
read_groups:
        lda DISK_BYTE           ; ggghhhhh  40
        sta low_codes + 1,y     ; ---hhhhh
        eor held
        and #%11111100
        eor held
        and #%11100011
        sta high_codes + 1,y    ; ggg000gg
        iny
        lda DISK_BYTE           ; aaaaabbb  66
        clv
        sta high_codes + 1,y    ; aaaaa---
        and #%00000111
        sta held
        bvc *
        lda DISK_BYTE           ; bbcccccd
        tax
        and #%11000000
        ora held
        sta low_codes + 1,y     ; bb000bbb
        txa
        lsr
        and #%00011111
        sta high_codes + 2,y    ; 000ccccc
        iny
next_part drive_part_2, PART_2_ADDRESS
        iny
        lda DISK_BYTE           ; ddddeeee  34
        clv
        tax
        ror
        and #%11111000
        bvc *
        sta low_codes,y         ; ddddd000
        iny
        bne next_group
        rts

; Sends a header: A, `number`, and what makes the XOR of the three Y.
;   out: Y = 1
send_header:
        inc end_slot
        sty kind
        pha
        jsr send_byte
        lda number
        jsr send_byte
        pla
        eor number
        eor kind
; Sends A, by way of slot 0.
send_byte:
        tay
        and #$0f
        tax
        lda nibble_codes,x
        sta low_codes
        tya
        lsr
        lsr
        lsr
        lsr
        tax
        lda nibble_codes,x
        sta high_codes
        ldy #0
; Sends the slots from Y up to before end_slot, two bits at a time. The numbers are cycles since a request was seen.
; Before each byte both lines must be high, four cycles after they were let go. That is less than any pair of bits has
; to rise, and no line can be low for as long as a byte without being seen.
send:   lda #BUSY
        always bne, fetch
request:
        cpx DRIVE_BUS           ;  0
        beq request
        sta DRIVE_BUS           ;  6
        asl
        and #$0f
        ldx high_codes,y
        sta DRIVE_BUS           ; 18
        lda high_nibbles,x
        and low_four_bits
        iny
        sta DRIVE_BUS           ; 31
        asl
        and low_four_bits
fetch:  ldx low_codes,y
        sta DRIVE_BUS           ; 44
        lda low_nibbles,x
        ldx #BALANCE
at_rest = * - 1
        cpy #0
end_slot = * - 1
        beq sent
        stx DRIVE_BUS           ; 58
        cpx DRIVE_BUS           ; 62
        beq request             ; 69 at the next look
        always bne, give_up
sent:   lda #BUSY
        sta DRIVE_BUS
        rts
        .assert >* = >next_group, error, "timed code crosses a page"

; Reads the four bytes after the next sync mark. It does not wait for ever, nor once the computer has called the DOS.
;   out: A = the last of them, 27 cycles after it came; Y = 0
read_first_group:
        dec patience
        beq give_up
@poll:  bit DISK_CONTROL        ; first, since the mark may be nearly over
        bpl @sync
        bit DRIVE_BUS
        bmi give_up
        dex
        bne @poll
        always beq, read_first_group
@sync:  ldy #<-GROUP_SIZE
@byte:  lda DISK_BYTE           ; the first is left from before the mark
        clv
        sta .loword(first_group - 1 + GROUP_SIZE - 256),y
        iny
        beq @read
        bvc *
        always bvs, @byte
@read:  rts
        .assert >* = >@byte, error, "timed code crosses a page"

; Has the DOS move the head to next_track, and again if it has landed on another.
seek:   ldy #SEEKS + 1
@again: lda next_track
        beq file_sent
        cmp head_track
        beq on_track
        cmp #TRACKS + 1
        bcs give_up
        dey
        beq give_up
        ldx #1
        stx TIMER_RESTART       ; so that the first half-step comes at once
        lda #HALF_STEP_PERIOD
        sta TIMER_PERIOD
        lda #SEEK
        sta job
        cli
@busy:  stx settling_ticks      ; which gives the head 18 ms
        lda job
        bmi @busy
        sei
        always bpl, @again

loop_found:
        ldy #CHAIN_LOOPS
        skip_next_word
file_sent:
        ldy #FILE_ENDS
next_part drive_part_3, PART_3_ADDRESS
        lda last_number
        sta number
        lda next_sector
        jsr send_header
; The computer does not wait while the DOS reads the BAM back into its buffer.
give_up:
        lda #USUAL_PERIOD
        sta TIMER_PERIOD
        ldx #DOS_STACK
        txs
        stx DRIVE_BUS
        .assert DOS_STACK & (BUSY | DRIVE_ATN_ANSWER) = 0, error, "X must also release the lines"
        cli
        jsr dos_initialise
        jmp dos_idle

on_track:
        lda #BYTE_SETS_V
        sta DISK_MODE
        ldx #patience + 1 - numbers
        lda #0
        sta group_pointer
        sta group_pointer + 1
@clear: sta numbers - 1,x
        dex
        bne @clear

; Numbers the blocks along the chain, and reads the links of passing sectors whenever the next is not known.
follow_chain:
        ldx next_sector
        cpx #SECTORS
        bcs give_up
        lda numbers,x
        bne number_block
        jsr find_header
        bne follow_chain
        jsr decode_first_group
        cmp #DATA_MARK
        bne follow_chain
        txa
        ldx sector
        sta link_sectors,x
        sty link_tracks,x
        inc numbers,x
        always bne, follow_chain
number_block:
        lda link_sectors,x
        sta next_sector
        inc last_number
        lda last_number
        sta numbers,x
        inc unsent
        lda link_tracks,x
        sta next_track
        ldx head_track
        dec allowances,x
        bmi loop_found
        cpx next_track
        beq follow_chain

next_block:
        jsr find_header
        cmp #FIRST_BLOCK
        bcc next_block
        sta number
        jsr read_first_group
        sta held
        jsr read_groups

        ldx sector
        sty numbers,x
        ldy #WHOLE_BLOCK
        lda link_tracks,x
        bne @whole
        ldy #LAST_BLOCK
@whole: eor link_sectors,x      ; the checksum will test the link as it was noted
        jsr send_header
        dec end_slot
        jsr send
        sty patience
        dec unsent
        bne next_block
        jmp seek

; Waits for the next sound header of this track and this disk. A header's checksum covers its track and the disk's ID,
; and comes out right only if they are the expected ones.
;   out: `sector`; A = its entry in `numbers`, with Z to match
find_header:
        jsr decode_first_group
        cmp #HEADER_MARK
        bne find_header
        tya
        eor decoded + 2
        eor head_track
        eor disk_id
        eor disk_id + 1
        bne find_header
        cpx #SECTORS
        bcs find_header
        stx sector
        lda numbers,x
        rts

; The DOS takes 291 cycles over this. The group's last byte is not waited for, so that the data after a header is still
; caught after a gap of five bytes, where the DOS leaves nine.
;   out: A, Y and X = the first three bytes after the next sync mark
decode_first_group:
        jsr read_first_group
        lda #first_group
        sta group_index
        jsr dos_decode_group
        lda decoded
        ldy decoded + 1
        ldx decoded + 2
        rts
        .assert * <= low_codes, error, "the codes would overwrite the program"
        end_of_parts
