#!/usr/bin/env bash
# C programs, built by cc65 with its own library, work on both of our images, and on the stock KERNAL when it is there.
set -euo pipefail
source tests/find_rom.bash
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp tests/clients/* "$work"
for source in "$work"/*.c; do
    cl65 -t c64 -O -o "${source%.c}.prg" "$source"
done

for rom in build/kernal.rom build/kernal-disk.rom; do
    build/kernalkit test "$work/cases.json" --rom "$rom"
done
if stock=$(find_rom C64 kernal-901227-03.bin); then
    build/kernalkit test "$work/cases.json" --rom "$stock"
else
    echo "skipped: the same on Commodore's KERNAL, which is not here"
fi
