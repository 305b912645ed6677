; The jiffy clock.

.include "kernal.inc"

.import sample_stop_key

JIFFIES_AT_WRAP         = 24 * 60 * 60 * 60 + 1

; UDTIM: counts one jiffy, starts again after 24 hours, and samples the STOP key. What is rarely needed stands first.
;   keeps: Y
routine count_jiffy
carry:  inc jiffies + 1
        bne late
        inc jiffies
late:   lda jiffies + 2
        cmp #<JIFFIES_AT_WRAP
        lda jiffies + 1
        sbc #>JIFFIES_AT_WRAP
        lda jiffies
        sbc #^JIFFIES_AT_WRAP
        bcc today
        lda #0
        sta jiffies
        sta jiffies + 1
        sta jiffies + 2
        beq today                       ; always
entry udtim
        inc jiffies + 2
        beq carry
        lda jiffies
        cmp #^JIFFIES_AT_WRAP
        bcs late
today:  falls_into sample_stop_key
endroutine

; RDTIM
;   out: A, X, Y = the clock, lowest byte first; interrupts enabled
routine rdtim
        sei
        lda jiffies + 2
        ldx jiffies + 1
        ldy jiffies
        falls_into settim
endroutine

; SETTIM
;   in: A, X, Y = the clock, lowest byte first    out: interrupts enabled    keeps: A, X, Y
routine settim
        sei
        sty jiffies
        stx jiffies + 1
        sta jiffies + 2
        cli
        rts
endroutine
