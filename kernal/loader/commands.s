; What the computer says to a 1541's command channel. Most of it is code, which runs in the drive's command buffer.

.include "loader/loader.inc"

.export WAKE_COMMAND, AFTER_WAKE_COMMAND, RECEIVE_COMMAND, LAST_FILE_NAME

NO_CHANNEL_TAKEN        = %1111
SPIN_UP_TIME            = 310000        ; cycles; a third of the DOS's wait

; In the drive
DOS_IRQ_VECTOR          = $fffe
COMMAND_CODE            = COMMAND_BUFFER + 5
running_drive           = $3e           ; $ff while the motor is off
motor_ticks             = $48
free_channels           = $0256
dos_motor_on            = $f97e

.macro execute_what_follows
        .byte "M-E"
        .word COMMAND_CODE
.endmacro

; The probe, and a command that answers on CLK unless the drive runs at 2 MHz, or its buffers hold something that the
; disk does not. That also starts the motor.
.macro probe_commands
        .byte "M-R"
        .word DOS_IRQ_VECTOR
        ::WAKE_COMMAND = * - routine_start
        execute_what_follows
        bit TIMER_PERIOD        ; a 1571 at 2 MHz has $40
        bvs done
        lda free_channels
        eor #NO_CHANNEL_TAKEN
        ora bam_changed
        bne done
        lda #DRIVE_CLOCK_OUT
        sta DRIVE_BUS
        lda running_drive
        bpl done
        jsr dos_motor_on
        inc running_drive
        lda #SPIN_UP_TIME / (USUAL_PERIOD << 8) + 1
        sta motor_ticks
done:   rts
        ::AFTER_WAKE_COMMAND = * - routine_start
.endmacro

.ifdef DISK_IMAGE
.include "disk/stream_receiver.inc"
.else
; The receiver takes a bit from CLK at each edge of DATA, in 42 cycles, and fills the three parts side by side.
.macro receiver_commands
        ::RECEIVE_COMMAND = * - routine_start
        execute_what_follows
        sei
        ldx #<-PART_SIZE
column: ldy #3 * 8
wait:   tya
        eor DRIVE_BUS
        bmi away                ; the computer calls the DOS
        lsr
        bcc wait
        lsr
        lsr
        ror PART_1_ADDRESS + PART_SIZE - 256,x
        ror PART_2_ADDRESS + PART_SIZE - 256,x
        ror PART_3_ADDRESS + PART_SIZE - 256,x
        dey
        bne wait
        inx
        bne column
        jmp PART_1_ADDRESS
away:   rts
.endmacro
.endif

routine drive_commands
        probe_commands
        receiver_commands
        ::LAST_FILE_NAME = * - routine_start
        .byte "*"
endroutine

.assert AFTER_WAKE_COMMAND - WAKE_COMMAND <= LONGEST_COMMAND, error, "the DOS would refuse so long a command"
.assert LAST_FILE_NAME - RECEIVE_COMMAND <= LONGEST_COMMAND, error, "the DOS would refuse so long a command"
