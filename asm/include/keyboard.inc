; The keyboard. GETIN (io.inc) takes keys from its buffer.

.ifndef KEYBOARD_INC
KEYBOARD_INC = 1

; Scans the keyboard once, and puts a new or repeating key into the buffer. The clock interrupt calls it.
;   out: current_key and modifiers (ram.inc)
SCNKEY                  = $ff9f

; In modifiers
MODIFIER_SHIFT          = 1
MODIFIER_COMMODORE      = 2
MODIFIER_CTRL           = 4

.endif
