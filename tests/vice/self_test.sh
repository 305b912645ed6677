#!/usr/bin/env bash
# The self-test passes on our ROM and on stock, as a PRG and from its disk, and fails on a sabotaged ROM.
source tests/vice/vice.bash

# It ends with one write to the debug cartridge, so the RAM is saved just before, when the border gets its colour.
verdict=$(awk '$3 == ".show_verdict" { print substr($2, 3) }' build/programs/selftest_runner.labels)
printf '%s\n' "trace exec $verdict" "command 2 \"bsave \\\"$work/ram\\\" 0 0000 07ff\"" >"$work/monitor"
as_prg=(-autostartprgmode 1 -autostart build/selftest.prg)

c64 "$ours" 100000000 -drive8type 1541 -autostart build/selftest.d64 || fail "ours, from disk:"$'\n'"$(screen)"
expect_screen "ours, from disk" "ENTRIES: PASSED"
c64 "$stock" 200000000 -ntsc "${as_prg[@]}" || fail "stock:"$'\n'"$(screen)"
expect_screen "stock, NTSC" "ENTRIES: PASSED"

cp "$ours" "$work/sabotaged.rom"
printf '\x60' | dd of="$work/sabotaged.rom" bs=1 seek=$((0xfff3 - 0xe000)) conv=notrunc status=none # IOBASE: RTS
! c64 "$work/sabotaged.rom" 100000000 "${as_prg[@]}" || fail "a sabotaged ROM passes"
expect_screen "a sabotaged ROM" "ENTRIES: FAILED"
screen | grep -q 'IOBASE .. FAIL' || fail "the sabotaged entry is not the one that fails:"$'\n'"$(screen)"
