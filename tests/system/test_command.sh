#!/usr/bin/env bash
# kernalkit test and kernalkit mutate as a user meets them: exit status, reports, odd ROM files, and bad input.
set -euo pipefail
trap 'echo "line $LINENO failed, after this output:" && cat out' ERR

build=$PWD/build
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# expect STATUS TEXT ARGUMENTS...
expect() {
    local wanted=$1 text=$2 status=0
    shift 2
    "$build/kernalkit" "$@" >out 2>&1 || status=$?
    [ "$status" = "$wanted" ] && grep -qF -- "$text" out
}

cat >cases.json <<'END'
{ "version": 1, "level": "spec", "cases": [
  { "entry": "SETTIM", "name": "sets the clock", "steps": [
    { "call": "SETTIM", "a": 1, "x": 2, "y": 3, "expect": { "ram": { "$a0": [3, 2, 1] } } } ] },
  { "entry": "IOBASE", "name": "is <wrong> & \u001b[2J", "level": "stock", "steps": [
    { "call": "IOBASE", "expect": { "xy": 0 } } ] },
  { "entry": "OPEN", "name": "is for the other image", "needs": "no-tape", "level": "kernalkit", "steps": [ {} ] } ] }
END

expect 1 '1 passed, 1 failed, 1 skipped' test cases.json --junit junit.xml --json report.json
grep -qF 'cases.json:5, step 1' out
grep -qx '  OPEN is for the other image' out
grep -qF "xy: expected \$0000, got \$DC00" out
grep -qF 'tests="3" failures="1" errors="0" skipped="1"' junit.xml
xmllint --noout junit.xml
grep -qF '"failed":1' report.json

expect 0 '1 passed, 0 failed, 0 skipped' test cases.json --level SPEC
expect 0 '1 passed, 0 failed, 0 skipped' test --entry settim cases.json --jobs 1
expect 0 '1 passed, 0 failed, 1 skipped' test cases.json --shard 1/2
expect 1 '0 passed, 1 failed, 0 skipped' test cases.json --shard 2/2
expect 0 'reached ' test cases.json --level spec --coverage
expect 0 'not reached   kernal/' test cases.json --level spec --gaps

{ printf '\x00\xe0' && cat "$build/kernal.rom"; } >'avec adressé.PRG'
{ head -c 8192 /dev/zero && cat "$build/kernal.rom"; } >'BASIC AND KERNAL.BIN'
head -c 8192 /dev/zero >blank.rom
expect 0 '1 passed' test cases.json --level spec --rom 'avec adressé.PRG'
expect 0 '1 passed' test cases.json --level spec --rom 'BASIC AND KERNAL.BIN'
expect 1 '0 passed, 2 failed' test cases.json --level stock --rom blank.rom

expect 2 'cases.json: has ' test cases.json --rom cases.json
expect 2 'blank.dbg: not found' test cases.json --rom blank.rom --coverage
expect 2 'absent.json: cannot read' test absent.json
expect 2 'no case has the entry LOAD' test cases.json --entry LOAD
expect 2 'absent/junit.xml: cannot write' test cases.json --junit absent/junit.xml
expect 2 'cases.json: a report would overwrite' test cases.json --json cases.json
expect 2 'cases.json: a report would overwrite' test --json cases.json
expect 0 'Examples:' test --help

# One case of SETTIM catches most slips in the routine that it calls, and none in RS-232.
expect 0 'caught ' mutate cases.json --level spec --only settim --at-least 60
expect 1 'not reached  kernal/rs232/' mutate cases.json --level spec --only rs232 --count 5 --at-least 90
