#!/usr/bin/env bash
# The ROM boots in the C64 mode of x128, reads its keyboard buffer, and loads from a 1571.
source tests/vice/vice.bash
command -v x128 >/dev/null || skip "needs VICE's x128"
characters=$(find_rom C128 chargen-390059-01.bin) || skip "needs Commodore's C128 ROMs"

# x128 wants a character ROM for every country, and their file names differ between its versions.
countries=()
for country in fr se ch no; do countries+=("-charg$country" "$characters"); done

echo "10 print \"revision\";peek(65408):$finish" | petcat -w2 -o "$work/test.prg" --
cc1541 -q -f test -w "$work/test.prg" "$work/test.d64"
emulate x128 30000000 -go64 "${countries[@]}" -kernal64 "$ours" -drive8type 1571 -8 "$work/test.d64" \
    -keybuf 'load"test",8\nrun\n' || fail "the program did not end"
expect_screen "C64 mode" "38911 BASIC BYTES FREE" "REVISION 75"
