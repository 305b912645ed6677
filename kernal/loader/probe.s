; Finding out whether a program could notice a fast transfer, and whether the device is a 1541 that will run our code.

.include "loader/loader.inc"

.import listen_to_device, second, ciout, unlsn, talk_on_channel, acptr, untlk, await_clock_low, hide_load_sprites
.import open_and_load, drive_commands, WAKE_COMMAND, AFTER_WAKE_COMMAND, RECEIVE_COMMAND, LAST_FILE_NAME

BUS                     = CIA2_PORT_A
DIRECTORY               = '$'
BITMAP_MODE             = %00100000     ; in VIC_CONTROL
COMMAND_CHANNEL         = COMMAND_DATA | 15
DOS_IRQ_LOW_BYTE        = $67           ; in the 1541, 1541-II, 1570 and 1571

; Sends the next Y bytes of drive_commands, from X on, unless the device is absent or speaks JiffyDOS.
;   out: Y = 0 if they were sent; A = the port
routine command_drive
        lda #COMMAND_CHANNEL
send:   pha
        jsr listen_to_device
        pla
        jsr second
next:   lda bus_state
        asl
        ora status
        bmi done
        lda drive_commands,x
        jsr ciout
        inx
        dey
        bne next
done:   jmp unlsn

; To the DOS, a star is the file that it has opened last.
entry open_last_file
        ldx #<LAST_FILE_NAME
        ldy #1
        lda #COMMAND_OPEN
        always bne, send
endroutine

; Looks for what would notice a fast transfer: a hook of the IRQ, the NMI or STOP, or a raster interrupt. A vector that
; points elsewhere in this ROM, as after the usual POKEs against STOP and RESTORE, is no hook.
;   out: X = 0, if there is none, the loaders are switched on, and the file is not the directory
.macro look_for_watchers refused
        lda irq_vector + 1
        and nmi_vector + 1
        and stop_vector + 1
        cmp #>$e000
        bcc refused
        lda VIC_INTERRUPT_ENABLE
        and #$0f
        ora fast_load_off
        bne refused
        tax
        lda (name_pointer,x)
        cmp #DIRECTORY
        beq refused
.endmacro

; A picture must not be blanked.
.macro look_for_picture refused
        lda VIC_CONTROL
        and #BITMAP_MODE
        bne refused
.endmacro

; Takes the byte of its ROM that the device has been asked for, and has what seems to be a 1541 prove that it runs code.
; All of the answer is read, whatever it is, so that none is left in the status channel.
;   in: X and Y from command_drive    out: carry set if the device has passed
.macro probe_drive refused
        tya
        bne refused
        jsr hide_load_sprites
        ldy #COMMAND_CHANNEL
        jsr talk_on_channel
        jsr acptr
        pha
rest:   lda status
        bne answered
        jsr acptr
        dey                     ; an answer may have no end
        bne rest
answered:
        jsr untlk
        pla
        cmp #DOS_IRQ_LOW_BYTE
        bne refused
        ldy #<(AFTER_WAKE_COMMAND - WAKE_COMMAND)
        jsr command_drive
        lda #$ff                ; 2.8 ms, and the DOS takes 1.2 to start the code
        jsr await_clock_low
.endmacro

; fast_load is LOAD from where SEARCHING has been printed.
.ifdef DISK_IMAGE
;   out: carry set if nothing stands in the way; X = 0 and Y for command_drive, to ask for the byte of the ROM
routine check_for_saver
        lda VIC_SPRITE_ENABLE
        bne refused
        sta status
entry check_for_loader
        look_for_picture refused
entry check_load_unwatched
        look_for_watchers refused
        ldy #<WAKE_COMMAND
passed: sec
        rts

; A 1541 that passes gets its receiver at once, while its motor starts.
;   out: carry set if it has passed, and otherwise X = 0
entry judge_drive
        probe_drive refused
        bcc refused
        ldy #<(RECEIVE_COMMAND - AFTER_WAKE_COMMAND)
        jsr command_drive
        always bcc, passed
refused:
        ldx #0
        clc
        rts
endroutine

; The first command is sent from here, since an absent drive leaves no stack for another call.
routine fast_load
        jsr check_for_loader
        bcc open_and_load
        jsr command_drive
        jsr judge_drive
        falls_into open_and_load
endroutine
.else
routine fast_load
        look_for_watchers refused
        look_for_picture refused
        ldy #<WAKE_COMMAND
        jsr command_drive
        probe_drive refused
        bcs open_and_load
refused:
        clc
        falls_into open_and_load
endroutine
.endif
