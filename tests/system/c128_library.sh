#!/usr/bin/env bash
# The C128 calls work on our ROM, and on the stock KERNAL when it is there.
set -euo pipefail
source tests/find_rom.bash
source tests/system/c128/link.bash
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

link_library "$work"
cp tests/system/c128/cases.json "$work"
seq 1 2000 >"$work/blocks.bin"
truncate -s $((22 * 256)) "$work/blocks.bin"
printf '\0\60PAYLOAD' >"$work/game.prg"

# boot_disk IMAGE NAME: a disk whose boot sector asks for 22 sectors at $4000 and the file GAME, and then stores 66 in $02.
boot_disk() {
    cc1541 -q -r 20 -f "$2" -w "$work/game.prg" "$1"
    printf 'CBM\0\100\0\26DEMO\0GAME\0\251\102\205\2\140' | dd of="$1" conv=notrunc status=none
    dd if="$work/blocks.bin" of="$1" bs=256 seek=1 conv=notrunc status=none
}
boot_disk "$work/boot.d64" game
boot_disk "$work/no-file.d64" other

build/kernalkit test "$work/cases.json"
if stock=$(find_rom C64 kernal-901227-03.bin); then
    build/kernalkit test "$work/cases.json" --rom "$stock"
else
    echo "skipped: the same on Commodore's KERNAL, which is not here"
fi
