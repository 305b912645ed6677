; The part of BASIC that lives in the KERNAL ROM. All need BASIC banked in, and raise its errors.

.ifndef BASIC_INC
BASIC_INC = 1

; Functions of the floating-point accumulator.
;   in and out: FAC
BASIC_RND               = $e097
BASIC_COS               = $e264
BASIC_SIN               = $e26b
BASIC_TAN               = $e2b4
BASIC_ATN               = $e30e

; Reads a name, a device and a secondary address from the program text, as LOAD does, and calls SETNAM and SETLFS.
BASIC_PARSE_FILE        = $e1d4

; Reads a comma and a byte from the program text.
;   out: X
BASIC_COMMA_BYTE        = $e200

; Raises a KERNAL error in BASIC. Never returns.
;   in: A = the error's number
BASIC_KERNAL_ERROR      = $e104

.endif
