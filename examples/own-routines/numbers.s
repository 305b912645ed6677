; Two routines of a program, to be tested by numbers.json.

CHROUT = $ffd2

        .export print_byte, sort, list, count

        .code

; Prints a byte in hexadecimal.
;   in: A = the byte    keeps: X, Y
.proc print_byte
        pha
        lsr a
        lsr a
        lsr a
        lsr a
        jsr digit
        pla
        and #$0f
digit:  cmp #10
        bcc decimal
        adc #'a' - '0' - 10 - 1 ; the carry adds 1; 'a' is the unshifted letter
decimal:
        adc #'0'
        jmp CHROUT
.endproc

; Sorts the start of `list`, smallest first.
;   in: X = how many bytes
.proc sort
        stx count
        ldx #0
insert: inx
        cpx count
        bcs done
        txa
        tay
sink:   lda list,y
        cmp list - 1,y
        bcs insert
        pha
        lda list - 1,y
        sta list,y
        pla
        sta list - 1,y
        dey
        bne sink
        beq insert
done:   rts
.endproc

        .bss
list:   .res 255
count:  .res 1
