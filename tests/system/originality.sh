#!/usr/bin/env bash
# Both images stay within the limits of likeness to Commodore's KERNAL.
set -euo pipefail
source tests/find_rom.bash

stock=$(find_rom C64 kernal-901227-03.bin) || {
    echo "skipped: needs Commodore's KERNAL"
    exit 77
}
build/kernalkit rom compare build/kernal.rom "$stock"
build/kernalkit rom compare build/kernal-disk.rom "$stock"
