#!/usr/bin/env bash
# What `make vice` runs starts our ROM, and gives the monitor its labels.
source tests/vice/vice.bash

timeout 60 scripts/start-vice build/kernal.rom -default -console -warp +sound -drive8type 0 -debugcart -limitcycles 5000000 \
    -basic "$basic" -chargen "$chargen" -monlog -monlogname "$work/log" -keybuf 'poke55295,peek(65408)\n' \
    </dev/null >/dev/null 2>&1 && status=0 || status=$?
[ "$status" -eq 75 ] || fail "the revision byte reads $status"
grep -qi 'XX' "$work/log" || fail "the monitor was not given the labels"
echo "ok: ROM and labels"
