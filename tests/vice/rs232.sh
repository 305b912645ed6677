#!/usr/bin/env bash
# What BASIC prints to device 2 arrives at VICE's user-port interface, which writes it to a file.
source tests/vice/vice.bash

for byte in $(seq 0 255) $(seq 0 43); do printf '%02x\n' "$byte"; done >"$work/expected"

# check STANDARD BAUD CONTROL
check() {
    local what="$2 baud, $1" typed
    typed="open2,2,0,chr\$($3):fori=0to299:print#2,chr\$(iand255);:next\\n"
    typed+="wait673,1,1:fori=0to99:next:$finish\\n" # bit 0 of 673 is set while the sender is busy
    : >"$work/line"
    c64 "$ours" 20000000 "-$1" -userportdevice 2 -rsuserdev 0 -rsuserbaud "$2" +rsdev1ip232 -rsdev1 "$work/line" \
        -keybuf "$typed" || fail "$what: the program did not end"
    od -An -v -tx1 -w1 "$work/line" | tr -d ' ' | cmp -s "$work/expected" - ||
        fail "$what: $(wc -c <"$work/line") bytes came, and they are not the 300 that were sent"
    echo "ok: $what"
}

check pal 300 6
check pal 1200 8
check pal 2400 10
check ntsc 2400 10
