; Decides whether a LOAD can be a fast one, and gets the loader's program into the drive.

.include "loader/loader.inc"

.import listen_to_device, second, ciout, unlsn, talk_on_channel, acptr, untlk, talk_on_load_channel
.import release_clock, await_clock_low, release_after_pause, load_bytes, load_resumed, receive_file
.import drive_part_1, drive_part_2, drive_part_3
.import part_2_address: absolute, part_3_address: absolute, start_up: absolute

COMMAND_CHANNEL         = COMMAND_DATA | 15
DOS_IRQ_VECTOR          = $fffe
DOS_IRQ_LOW_BYTE        = $67           ; in the 1541, 1541-II, 1570 and 1571
DOS_FREE_CHANNELS       = $0256
ONE_CHANNEL_TAKEN       = %1101         ; or %1110; another open file would lose its buffer. %1111 will do too:
                                        ; after a change of disk, the DOS soon closes a file opened as "*".
MEMORY_READ_SIZE        = 5
LONGEST_COMMAND         = 41
COMMAND_BUFFER          = $0200

; Each M-R is followed by the answer that it should get, less one.
routine drive_commands
        .byte "M-R", <DOS_IRQ_VECTOR, >DOS_IRQ_VECTOR, DOS_IRQ_LOW_BYTE - 1
        .byte "M-R", <DOS_FREE_CHANNELS, >DOS_FREE_CHANNELS, ONE_CHANNEL_TAKEN - 1
execute:
        .byte "M-E"
        .word COMMAND_BUFFER + receiver - execute

; Runs where it lands, in the drive's command buffer. Takes a bit from CLK at each edge of DATA, in 42 cycles, and fills
; the three parts from their ends. A part's surplus is overwritten by the next part. The first bit needs no edge.
receiver:
        sei
        ldx #PART_SIZE
column: ldy #3 * 8
wait:   tya
        eor DRIVE_BUS
        bmi called_away
        lsr
        bcs wait
        lsr
        lsr
        ror PART_1_ADDRESS - 1,x
        ror part_2_address - 1,x
        ror part_3_address - 1,x
        dey
        bne wait
        dex
        bne column
        jmp start_up
called_away:
        rts
        ::EXECUTE_COMMAND = execute - routine_start
        ::EXECUTE_SIZE = * - execute
        .assert EXECUTE_SIZE <= LONGEST_COMMAND, error, "the DOS would refuse so long a command"
        ::LAST_FILE_NAME = * - routine_start
        .byte "*"
endroutine

; Sends the next Y bytes of drive_commands, from X on.
routine command_drive
        lda #COMMAND_CHANNEL
entry send_to_drive             ; in: A = the secondary address
        pha
        jsr listen_to_device
        pla
        jsr second
next:   lda drive_commands,x
        jsr ciout
        inx
        dey
        bne next
        jmp unlsn
endroutine

; Loads the rest of the file that is open on channel 0, from its third byte, at end_address.
;   in: the drive is not talking    out: goes on at load_resumed, load_bytes or load_stopped
routine decline_fast_load
decline:
        jmp load_resumed
entry fast_load
        ldx bus_counter         ; UNTALK leaves 255, unless VICE has trapped it and would take an answer for the file's end
        inx
        bne decline
ask:    ldy #MEMORY_READ_SIZE
        jsr command_drive
        ldy #COMMAND_CHANNEL
        jsr talk_on_channel
        jsr acptr
        sbc drive_commands,x    ; 0 to 2 if all is well
        tay
        jsr acptr               ; a RETURN, after which the channel has the status again
        jsr untlk
        lda #0
        sta status
        cpy #3
        bcs decline
        inx
        cpx #EXECUTE_COMMAND
        bne ask
        falls_into upload
endroutine

;   in: X = the M-E command
routine upload
        ldy #EXECUTE_SIZE
        jsr command_drive
        ldx #PART_SIZE
        txa                     ; 2.4 ms, and the DOS takes 1.2 to start the receiver
        jsr await_clock_low
        ldy #7                  ; the drive has taken a first bit already, which lies beyond the end of part 3
column: lda drive_part_3 - 1,x
        jsr upload_byte
        lda drive_part_2 - 1,x
        jsr upload_byte
        lda drive_part_1 - 1,x
        jsr upload_byte
        dex
        bne column
        jsr release_after_pause
        asl                     ; without an answer on CLK, further edges could make the receiver run a spoilt program
        near bmi, reopen
        falls_into receive_file
endroutine

; Starts over with the standard protocol. The name may have been loaded over, but to the DOS a star is the
; file that it opened last.
;   in: status = 0
routine reopen
        ldx #LAST_FILE_NAME
        ldy #1
        lda #COMMAND_OPEN
        jsr send_to_drive
        jsr talk_on_load_channel
        jsr acptr
        jsr acptr
        jmp load_bytes
endroutine

; Sends Y bits of A, 54 cycles apart.
;   out: Y = 8    keeps: X
routine upload_byte
        eor #%00011110          ; the receiver's count of bits inverts these
        sta bus_byte
next:   jsr release_clock
        bit CIA2_PORT_A
        bvc spoilt              ; the receiver then stays short of a bit, and never runs what it has got
        lsr bus_byte
        bcc zero
        ora #BUS_CLOCK_OUT
zero:   sta CIA2_PORT_A
        eor #BUS_DATA_OUT
        sta CIA2_PORT_A
spoilt: dey
        bne next
        ldy #8
        rts
endroutine
