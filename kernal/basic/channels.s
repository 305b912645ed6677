; KERNAL calls whose failures become BASIC errors.

.include "kernal.inc"
.include "basic/basic.inc"

.import CHROUT, CHRIN, CHKOUT, CHKIN, GETIN

; Returns if a KERNAL call went well.
;   in: carry and A as the call left them    keeps: all
routine basic_check
        bcs basic_kernal_result
entry basic_return
        rts
; Result 240 is no error: the top of memory has moved to X/Y, and the variables are lost.
entry basic_kernal_result
        cmp #MEMORY_TOP_MOVED
        bne basic_kernal_error
        stx basic_top
        sty basic_top+1
        jmp clear_variables
; BASIC numbers errors 1-9 as the KERNAL does. 0 is BREAK.
entry basic_kernal_error
        tax
        bne raise
        ldx #BASIC_ERROR_BREAK
raise:  jmp raise_error
endroutine

routine basic_chrout
        jsr CHROUT
        jmp basic_check
endroutine

routine basic_chrin
        jsr CHRIN
        jmp basic_check
endroutine

;   keeps: A
routine basic_chkout
        jmp checked_chkout
endroutine

routine checked_chkout
        pha
        jsr CHKOUT
        jsr basic_check
        pla
        rts
endroutine

routine basic_chkin
        jsr CHKIN
        jmp basic_check
endroutine

routine basic_getin
        jsr GETIN
        jmp basic_check
endroutine
