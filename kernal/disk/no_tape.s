; Stands in for kernal/tape in the disk image: whatever asks for the tape gets error 9.

.import error_illegal_device, forget_slot

.export tape_open := error_illegal_device, tape_chrin := error_illegal_device, tape_chrout := error_illegal_device

; A failed OPEN leaves its file in the table, so CLOSE must still free it.
.export close_tape_file := forget_slot
