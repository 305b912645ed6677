#!/usr/bin/env bash
# Both images boot to BASIC on all four video standards, know which it is, keep time, and run a typed program.
source tests/vice/vice.bash

typed='10 for i=1 to 10:s=s+i*i:next\n20 print "sum";s;"pal";peek(678);"root";sqr(s)\n'
typed+='30 wait 162,1:wait 162,1,1:'$finish'\nrun\n'

for image in "$ours" build/kernal-disk.rom; do
    for standard in pal:1 ntsc:0 ntscold:0 paln:1; do
        what="$(basename "$image"), ${standard%:*}"
        c64 "$image" 10000000 "-${standard%:*}" -keybuf "$typed" || fail "$what: the program did not end"
        expect_screen "$what" "38911 BASIC BYTES FREE" "SUM 385 PAL ${standard#*:} ROOT 19.6214169"
    done
done
