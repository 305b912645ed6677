; The NMI: RS-232, the RESTORE key, and the warm start.

.include "iec/bus.inc"

.import find_cartridge, sample_stop_key, STOP, restor, ioinit, init_screen, rs232_nmi, serve_rs232, add_status

FLAGS_ON_STACK          = STACK + 4     ; above A, X and Y
INTERRUPTS_OFF          = %00000100

; The hardware NMI vector.
routine nmi_entry
        sei
        jmp (nmi_vector)
entry default_nmi
        pha
        txa
        pha
        tya
        pha

; The flags are read as early as can be: after a stop bit, a late read would swallow the next start bit's edge.
; The 6526 forgets an underflow of timer B that coincides with that read. The reloaded counter gives it away.
entry nmi_stacked
first:  ldy CIA2_TIMER_B+1
        lda #CIA_ALL_SOURCES
        sta CIA2_INTERRUPTS
masked: always bne, flags
        uncut first, masked
flags:  lda CIA2_INTERRUPTS
        cpy CIA2_TIMER_B+1
        bcs found
        ora CIA2_INTERRUPTS     ; an underflow just after the first read must not count twice
        ora #CIA_TIMER_B_BIT
found:  tay
last:   bmi serve_rs232
        uncut flags, last       ; at 2400 baud there is no cycle to spare

; RESTORE in the midst of a JiffyDOS byte puts it out of step, which no device would notice.
        tsx
        lda FLAGS_ON_STACK,x
        and #INTERRUPTS_OFF
        eor bus_state
        asl
        cmp #(JIFFYDOS ^ INTERRUPTS_OFF) * 2
        bne restore_key
        lda #STATUS_END_OF_FILE | STATUS_READ_TIMEOUT
        jsr add_status
        always bne, restore_key
endroutine

; RESTORE starts a cartridge's handler. Otherwise it does nothing, unless STOP is down too.
;   in: A, X, Y stacked; Y = CIA 2's flags
routine restore_key
        jsr find_cartridge
        bne restore_key_without_cartridge
        jmp (CARTRIDGE_WARM_START)
entry restore_key_without_cartridge
        jsr sample_stop_key
        jsr STOP
        bne rs232_nmi
        falls_into warm_start
endroutine

; Resets the vectors, the chips and the screen, and returns to BASIC with the program kept. Also the BRK handler.
routine warm_start
        jsr restor
        jsr ioinit
        jsr init_screen
        jmp (BASIC_WARM_START)
endroutine

; Unstacks Y, X and A, and ends an interrupt.
routine nmi_return
        pla
        tay
        pla
        tax
        pla
entry ignore_nmi
        rti
endroutine
