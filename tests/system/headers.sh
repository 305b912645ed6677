#!/usr/bin/env bash
# The public headers assemble together and twice over, and give each of the ROM's 39 calls at its address.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

awk '$2 >= "00FF81" && $2 <= "00FFF3" && $3 ~ /^\.[A-Z]+$/ { print substr($3, 2), $2 }' build/kernal.labels |
    sort -u >"$work/calls"
[ "$(wc -l <"$work/calls")" -eq 39 ]
{
    for header in asm/include/*.inc asm/include/*.inc; do echo ".include \"$(basename "$header")\""; done
    awk '{ printf ".assert %s = $%s, error, \"%s is wrong\"\n", $1, $2, $1 }' "$work/calls"
} >"$work/all.s"
ca65 -I asm/include -o "$work/all.o" "$work/all.s"
echo "ok: 39 calls"
