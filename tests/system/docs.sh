#!/usr/bin/env bash
# Every `sh` block in the README and docs/ runs and succeeds, with no Commodore ROM, and every link leads somewhere.
# Commands that take long, or need VICE or the reader's own files, stand in `console` blocks or in the text.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$PWD

# The files that the examples name.
ln -s "$root"/{asm,build,examples,tests} "$work"
cp build/kernal.rom "$work/my.rom"
cp /usr/share/open-roms/C64/kernal "$work/other.rom"
cp /usr/share/open-roms/C64/basic "$work/basic.rom"
head -c 16384 /dev/zero >"$work/1541.rom"
echo 'int main(void) { return 0; }' >"$work/game.c"
cl65 -t c64 -o "$work/game.prg" "$work/game.c"
cc1541 -q -f game -w "$work/game.prg" "$work/games.d64"

for page in README.md docs/*.md; do
    awk '/^```/ { inside = $0 == "```sh"; next } inside' "$page" >"$work/commands"
    (cd "$work" && PATH=$root/build:$PATH KERNALKIT_ROMS=none bash -ex commands >log 2>&1) || {
        tail -n 20 "$work/log"
        echo "FAIL: a command of $page"
        exit 1
    }
    while read -r link; do
        [ -e "$(dirname "$page")/$link" ] || { echo "FAIL: $page links to $link" && exit 1; }
    done < <(grep -o '](\([^):#]\+\)[)#]' "$page" | sed 's/^](//; s/.$//')
    echo "ok: $page, $(grep -c . "$work/commands") lines of commands"
done

scripts/pins-page | diff docs/pins.md - || { echo "FAIL: docs/pins.md is out of date; run make docs" && exit 1; }
