#!/usr/bin/env bash
# DMA_CALL moves the RAM under the KERNAL to VICE's RAM expansion and back, on our ROM and on stock.
source tests/vice/vice.bash
source tests/system/c128/link.bash
link_library "$work"

# The subroutine transfers one byte at page P, with memory X and command Y.
cat >"$work/test.bas" <<'BASIC'
10 if l=0 then l=1:load "library",8,1
20 poke 57344,77:poke 8192,0:poke 8448,0
30 p=224:x=4:y=144:gosub 100:p=32:x=7:y=145:gosub 100
40 p=224:x=7:y=128:gosub 100:p=33:x=7:y=129:gosub 100
50 print "ram";peek(8192);"rom";peek(8448)=peek(57344):poke 55294,0:poke 55295,0
100 for i=57090 to 57098:poke i,0:next:poke 57091,p:poke 57095,1
110 poke 781,x:poke 782,y:sys 49164:return
BASIC
petcat -w2 -o "$work/test.prg" -- "$work/test.bas"
cc1541 -q -f test -w "$work/test.prg" -f library -w "$work/library.prg" "$work/disk.d64"

for kernal in "$ours" "$stock"; do
    c64 "$kernal" 30000000 -reu -drive8type 1541 -8 "$work/disk.d64" -keybuf 'load"test",8\nrun\n' ||
        fail "$(basename "$kernal"): the program did not end"
    expect_screen "$(basename "$kernal")" "RAM 77 ROM-1"
done
