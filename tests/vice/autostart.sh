#!/usr/bin/env bash
# VICE starts a PRG, a D64 and cartridges on both images.
source tests/vice/vice.bash

echo "10 print \"started\";6*7:$finish" | petcat -w2 -o "$work/test.prg" --
cc1541 -q -f test -w "$work/test.prg" "$work/test.d64"

# A cartridge that sets the machine up through the jump table, as most do.
cat >"$work/cartridge.s" <<'ASM'
.include "system.inc"
.include "memory.inc"
.include "screen.inc"
.include "io.inc"
        .addr start, start
        .byte $c3, $c2, $cd, "80"
start:  jsr IOINIT
        jsr RAMTAS
        jsr RESTOR
        jsr CINT
        ldx #0
next:   lda text,x
        jsr CHROUT
        inx
        cpx #10
        bne next
        lda #0
        sta $d7fe
        sta $d7ff
text:   .byte "STARTED 42"
ASM
ca65 -I asm/include -o "$work/cartridge.o" "$work/cartridge.s"
ld65 -t none -S 0x8000 -D __STACKSTART__=0xa000 -o "$work/cartridge.bin" "$work/cartridge.o"
for size in 8 16; do
    truncate -s "${size}K" "$work/cartridge.bin"
    cartconv -q -t normal -i "$work/cartridge.bin" -o "$work/$size.crt" >/dev/null
done

# starts WHAT OPTIONS...
starts() {
    local what=$1 image
    shift
    for image in "$ours" build/kernal-disk.rom; do
        c64 "$image" 20000000 "$@" || fail "$(basename "$image"), $what: the program did not end"
        expect_screen "$(basename "$image"), $what" "STARTED 42"
    done
}

starts "PRG put into RAM" -autostartprgmode 1 -autostart "$work/test.prg"
starts "PRG from its folder" -virtualdev8 +drive8truedrive -device8 1 -autostartprgmode 0 -autostart "$work/test.prg"
starts "PRG copied to a disk" -drive8type 1541 -autostartprgmode 2 -autostartprgdiskimage "$work/made.d64" -autostart "$work/test.prg"
starts "D64 in a true drive" -drive8type 1541 -autostart "$work/test.d64"
starts "D64 through the traps" -virtualdev8 +drive8truedrive -autostart "$work/test.d64"
starts "D64 with the true drive off while it loads" -drive8type 1541 -virtualdev8 -autostart-handle-tde -autostart "$work/test.d64"
starts "8 KB cartridge" -autostart "$work/8.crt"
starts "16 KB cartridge" -autostart "$work/16.crt"
