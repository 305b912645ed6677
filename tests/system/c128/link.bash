# shellcheck shell=bash
# link_library FOLDER: writes library.prg and library.labels there.
link_library() {
    ca65 -I asm/include -o "$1/link.o" tests/system/c128/link.s
    ld65 -C c64-asm.cfg -S 0xC000 -Ln "$1/library.labels" -o "$1/library.prg" "$1/link.o" build/c128.lib c64.lib
}
