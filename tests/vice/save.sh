#!/usr/bin/env bash
# The fast SAVE of kernal-disk.rom in x64sc, with true drives that run Commodore's DOS, beside stock.
source tests/vice/disks.bash
disk_image=${KERNAL_DISK:-$PWD/build/kernal-disk.rom}
dos1541ii=$(find_rom DRIVES dos1541ii-251968-03.bin) || skip "needs Commodore's 1541-II ROM"
dos1571=$(find_rom DRIVES dos1571-310654-05.bin) || skip "needs Commodore's 1571 ROM"

# save KERNAL NAME FILE OPTIONS...: saves the bytes of FILE as NAME on a copy of before.d64, which becomes job.d64.
# Sets `cycles`, and `result` to the carry and the drive's status. `event` is a command for the monitor, which gets
# it at the sixth page of the file. `after` is typed at the end.
save() {
    local kernal=$1 name=$2 file=$3 end
    shift 3
    end=$((start + $(wc -c <"$work/$file") - 2))
    cp "$work/before.d64" "$work/job.d64"
    printf '%s\n' 'trace exec ffd8' 'trace store 030c' 'trace store d7fd' \
        "command 4 \"load \\\"$work/$file\\\" 0\"" >"$work/monitor"
    [[ -z ${event:-} ]] || printf '%s\n' "trace load $(printf %x $((start + 1280))) if @cpu:\$b9 == \$61" \
        "command 5 \"$event\"" >>"$work/monitor"
    c64 "$kernal" 120000000 -dos1541II "$dos1541ii" -dos1571 "$dos1571" -drive8type 1541 "$@" -8 "$work/job.d64" \
        -keybuf "poke56,15:clr:fori=1to1500:next:poke55293,0
1open15,8,15:input#15,a,b\$:?\"result\"peek(2);a;b\$
2${after:-}close15
sys57812\"$name\",8:poke251,0:poke252,$((start / 256)):poke780,251
poke781,$((end % 256)):poke782,$((end / 256)):sys65496:poke2,peek(783)and1
run\n$finish\n" || fail "SAVE $name never ends"
    cycles=$(last_call)
    result=$(screen | grep '^RESULT') || fail "SAVE $name: no result:"$'\n'"$(screen)"
}

# holds NAME FILE: job.d64 has that file.
holds() {
    rm -f "$work/copy"
    c1541 "$work/job.d64" -read "$1" "$work/copy" >/dev/null
    cmp -s "$work/copy" "$work/$2" || fail "the disk lacks the bytes of $2 as $1"
}

# sound WHAT: the SAVE has worked, and c1541 finds nothing to mend.
sound() {
    [[ $result == 'RESULT 0  0 OK' ]] || fail "$1: $result"
    cp "$work/job.d64" "$work/validated.d64"
    c1541 "$work/validated.d64" -validate >/dev/null
    cmp -s "$work/job.d64" "$work/validated.d64" || fail "$1: c1541 changes the disk"
    echo "ok: $1, $cycles cycles"
}

# as_on_stock WHAT RESULT NAME OPTIONS...: stock and the disk image both end so, and leave the old file.
as_on_stock() {
    local what=$1 expected=$2 name=$3 kernal
    shift 3
    for kernal in "$stock" "$disk_image"; do
        save "$kernal" "$name" twelve "$@"
        [[ $result == "RESULT $expected"* ]] || fail "$what, ${kernal##*/}: $result"
        holds old old
    done
    echo "ok: $what: $result"
}

make_file old 3
make_file twelve 12
make_file long 30
make_disk before.d64 old

for kind in 1571 1542 1541; do # stock takes 23,000,000 cycles
    save "$disk_image" new long -drive8type $kind
    holds new long
    holds old old
    ((cycles < (kind == 1571 ? 12000000 : 6500000))) || fail "drive type $kind: $cycles cycles"
    sound "30 blocks on drive type $kind"
done
cp "$work/job.d64" "$work/saved.d64"
after='print#15,"v":input#15,a:' save "$disk_image" new long
cmp -s "$work/job.d64" "$work/saved.d64" || fail "the drive's V changes the disk"
echo "ok: the drive's V finds nothing to mend"
for rpm in 295 305; do
    save "$disk_image" @:old twelve -ntsc -drive8rpm ${rpm}00
    holds old twelve
    sound "@: on NTSC at $rpm rpm"
done

as_on_stock "a name in use" '0  63' old
as_on_stock "a protected disk" '0  26' new -attach8ro
event='detach 8' as_on_stock "a disk that is pulled out" '0  21' @:old
# A hook that takes itself out again says once that the key is down.
event='>c000 a9 ed 8d 28 03 a9 f6 8d 29 03 a9 00 60; >0328 00 c0' as_on_stock STOP '1  0 OK' new

head -c 683 /dev/zero | tr '\0' '\1' >>"$work/before.d64"
printf '\2' | dd of="$work/before.d64" bs=1 seek=$((683 * 256 + 16 * 21 + 2)) conv=notrunc status=none
as_on_stock "a sector without a header" '0  20' @:old

make_file filler 656
make_disk before.d64 old filler
as_on_stock "a full disk" '0  72' @:old
holds filler filler
