#!/usr/bin/env bash
# The cases of levels spec and stock are right: Commodore's KERNAL passes them.
source tests/find_rom.bash

stock=$(find_rom C64 kernal-901227-03.bin) || {
    echo "skipped: needs Commodore's KERNAL, kernal-901227-03.bin"
    exit 77
}
exec build/kernalkit test --rom "$stock" --level stock --brief
