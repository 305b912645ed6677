#!/usr/bin/env bash
# The worked example builds and passes with the commands that it gives, and a slip in its routine is caught.
set -euo pipefail

PATH="$PWD/build:$PATH"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp examples/own-routines/* "$work"
cd "$work"
commands=$(sed -n 's|^//   ||p' numbers.json)

bash -ec "$commands" | grep -x '6 passed, 0 failed, 0 skipped'

sed -i 's/bne sink/bpl sink/' numbers.s
if bash -ec "$commands" >report; then
    echo "a sort that runs past the start of its list was not caught" >&2
    exit 1
fi
grep 'stray write: .* (sort+' report
