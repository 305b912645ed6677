; A PRG at $C000 that holds the whole library, behind a row of jumps.

.include "c128.inc"

        jmp PRIMM
        jmp LKUPLA
        jmp LKUPSA
        jmp CLOSE_ALL
        jmp DMA_CALL
        jmp BOOT_CALL
