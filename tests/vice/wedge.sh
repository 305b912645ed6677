#!/usr/bin/env bash
# The disk image's wedge, default drive and function keys, against two true-drive 1541s.
source tests/vice/vice.bash

# make_disk NAME WORD: a disk whose first file prints WORD and ends the run, and whose second is called FORMAT.
make_disk() {
    printf '10 print "%s":%s\n' "$2" "$finish" | petcat -w2 -o "$work/program.prg"
    c1541 -format "$1,01" d64 "$work/$1.d64" -write "$work/program.prg" first -write "$work/program.prg" format >/dev/null
}
make_disk eight "from eight"
make_disk nine "from nine"

# session WHAT KEYS TEXT...
session() {
    c64 build/kernal-disk.rom 60000000 -drive8type 1541 -drive9type 1541 -8 "$work/eight.d64" -9 "$work/nine.d64" \
        -keybuf 'for i=1 to 1500:next\n\x93'"$2" || fail "$1: the session did not end"
    expect_screen "$1" "${@:3}"
}

session "status, a command, and F1 for the directory" '@\n10 rem kept\n@s:format\n\x85list\n'"$finish"'\n' \
    "73,CBM DOS V2.6 1541,00,00" "01, FILES SCRATCHED,01,00" '0 "EIGHT           " 01 2A' '1    "FIRST"            PRG' \
    "663 BLOCKS FREE." "10 REM KEPT"
session "SAVE and LOAD with no device" '10 rem saved\nsave"new"\nnew\nload"new"\nlist\n\x5fnew\n'"$finish"'\n' \
    $'LIST\n\n10 REM SAVED' "63, FILE EXISTS"
session "/ from drive 9" '@9\n/format\nrun\n' "FROM NINE"
session "SHIFT with RUN/STOP" '\x83' "FROM EIGHT"
