; The wedge's commands that load and save. Each starts with the name and the device set, and never returns.

.include "kernal.inc"
.include "basic/basic.inc"

.import LOAD, SETNAM, basic_check, basic_load_error, basic_ready, basic_save_program, adopt_loaded_program
.import print_return, report_drive_status

RELOCATED               = 0             ; secondary addresses
AT_OWN_ADDRESS          = 1

; Loads a program, and types RUN only if that worked. Going through READY lets a file that starts itself do so.
;   in: Z set if there is no name: that stands for the disk's first file, at its own address
routine wedge_load_and_run
        bne named
        lda #first_file_end - first_file
        ldx #<first_file
        ldy #>first_file
        jsr SETNAM
        lda #AT_OWN_ADDRESS
        skip_next_word
named:  lda #RELOCATED
        jsr load_or_raise
        ldy #run_end - run
        sty key_count
type:   lda run-1,y
        sta key_buffer-1,y
        dey
        bne type
        ldy end_address+1
        jmp adopt_loaded_program

run:    .byte "RUN:", CARRIAGE_RETURN   ; the colon cuts off what else is on that line of the screen
run_end:
first_file:
        .byte ":*"
first_file_end:
endroutine

routine wedge_load
        lda #RELOCATED
        jsr load_or_raise
        jmp adopt_loaded_program
endroutine

; Loads a file at its own address, and leaves the program and its variables alone.
routine wedge_load_code
        lda #AT_OWN_ADDRESS
        jsr load_or_raise
        jmp basic_ready
endroutine

;   in: A = secondary address    out: X/Y = the end
routine load_or_raise
        sta secondary_address
        ldx program_start
        ldy program_start+1
        lda #0
        jsr LOAD
        jsr basic_check
        lda status
        and #<~STATUS_END_OF_FILE
        beq done
        jmp basic_load_error
done:   rts
endroutine

; Saves the program, and shows what the drive made of it: SAVE itself does not notice FILE EXISTS or DISK FULL.
routine wedge_save
        jsr basic_save_program
        jsr print_return
        jmp report_drive_status
endroutine
