; Calls of the C128's KERNAL that make sense on a C64, with any KERNAL. Link with c128.lib.

.ifndef C128_INC
C128_INC = 1

; Prints the text that follows the JSR, up to a zero byte, and goes on after it.
;   keeps: A, X, Y, flags
.global PRIMM

; Looks an open file up by its number.
;   in: A    out: carry clear and A = number, X = device, Y = secondary address ORed with $60
;   keeps: A and Y if there is none, with carry set
.global LKUPLA

; Looks an open file up by its secondary address, with or without $60.
;   in: Y    out: as LKUPLA
.global LKUPSA

; Closes all files on a device. If it is the input or the output, does as CLRCHN first.
;   in: A = device
.global CLOSE_ALL

; Starts a transfer of a RAM expansion whose registers $DF02-$DF0A are set. The routine must lie in RAM that no ROM covers.
;   in: X = the memory that the transfer sees, as bits 0-2 of $01 (4 is all RAM); Y = the command for $DF01
;   keeps: $01, flags
.global DMA_CALL

; Boots a disk from track 1, sector 0, which it reads to $0B00. Closes the device's files first.
;   in: A = the drive's digit, '0'; X = device
;   out: carry clear when the boot code has returned, or the disk has none; else carry set and A = 0, 4 or 5
.global BOOT_CALL

.endif
