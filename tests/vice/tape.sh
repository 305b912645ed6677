#!/usr/bin/env bash
# In VICE, each KERNAL reads the tape that the other wrote, and ours loads T64 files through VICE's traps.
source tests/vice/vice.bash

readonly play=1 record=4

# deck KERNAL KEY TAPE TEXT [OPTIONS...]: types TEXT, with that key of the deck down.
deck() {
    local kernal=$1 key=$2 tape=$3 typed=$4
    shift 4
    echo "tapectrl $key" >"$work/monitor"
    c64 "$kernal" 150000000 -1 "$tape" +dsresetwithcpu -keybuf "$typed" "$@"
}

# A program, a data file of two blocks for it to read, and the end-of-tape mark.
# VICE attaches no tape without pulses, so this one starts with a few.
write_tape() {
    local typed='10 print"line";6*7:end\n20 open1,1,0,"data":fori=1to50:input#1,a:s=s+a:next\n'
    typed+='30 print"sum";s;st:close1\nsave"prog"\n'
    typed+='open1,1,2,"data":fori=1to50:print#1,i*i:next:close1:'"$finish"'\n'
    printf 'C64-TAPE-RAW\x01\0\0\0\x04\0\0\0\x30\x30\x30\x30' >"$2"
    deck "$1" $record "$2" "$typed" || fail "writing $(basename "$2") did not end"
}

# read_tape WHAT KERNAL TAPE [OPTIONS...]
read_tape() {
    local what=$1 kernal=$2 tape=$3 typed='load"prog"\nrun\nrun20\nload\n'"$finish"'\n'
    shift 3
    deck "$kernal" $play "$tape" "$typed" "$@" || fail "$what: reading did not end"
    expect_screen "$what" "FOUND PROG" "LINE 42" "SUM 42925  64" "?DEVICE NOT PRESENT"
}

write_tape "$ours" "$work/ours.tap"
write_tape "$stock" "$work/stock.tap"
read_tape "stock reads what we wrote" "$stock" "$work/ours.tap"
read_tape "we read what stock wrote" "$ours" "$work/stock.tap"
read_tape "we read it on NTSC, from a deck that wobbles" "$ours" "$work/stock.tap" -ntsc -dstapewobbleamp 3000
rm "$work/monitor"

# VICE decodes a TAP file itself to find the program that it is to start.
c64 "$ours" 60000000 -autostart "$work/ours.tap" -keybuf "$finish\\n" || fail "TAP autostart did not end"
expect_screen "TAP autostart" "LINE 42"

# t64_entry NAME FILE OFFSET: the directory entry of a BASIC program.
t64_entry() {
    local end=$((0x0801 + $(wc -c <"$2") - 2))
    printf '%b' '\x01\x82\x01\x08' "$(printf '\\x%02x' $((end % 256)) $((end / 256)) 0 0 "$3" 0 0 0 0 0 0 0)"
    printf '%-16s' "$1"
}
echo "10 print \"first\":$finish" | petcat -w2 -o "$work/first.prg" --
echo "10 print \"second\":$finish" | petcat -w2 -o "$work/second.prg" --
{
    printf '%-32s\x01\x01\x02\0\x02\0\0\0%-24s' 'C64S tape image file' TEST
    t64_entry ONE "$work/first.prg" 128
    t64_entry TWO "$work/second.prg" $((128 + $(wc -c <"$work/first.prg") - 2))
    tail -qc +3 "$work/first.prg" "$work/second.prg"
} >"$work/two.t64"

c64 "$ours" 30000000 -autostart "$work/two.t64" || fail "T64 autostart did not end"
expect_screen "T64 autostart" "FIRST"
deck "$ours" $play "$work/two.t64" 'load"two"\nrun\n' -virtualdev1 || fail "T64 search did not end"
expect_screen "T64 search by name" "FOUND ONE" "FOUND TWO" "SECOND"
