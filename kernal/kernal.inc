; What every source file of the ROM starts with.

.include "hardware.inc"
.include "ram.inc"
.include "constants.inc"
.include "layout.inc"
.include "messages.inc"
