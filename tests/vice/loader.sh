#!/usr/bin/env bash
# The 1541 loader in x64sc, with true drives that run Commodore's DOS.
source tests/vice/disks.bash
command -v petcat >/dev/null || skip "needs VICE's petcat"
dos1541ii=$(find_rom DRIVES dos1541ii-251968-03.bin) || skip "needs Commodore's 1541-II ROM"
dos1571=$(find_rom DRIVES dos1571-310654-05.bin) || skip "needs Commodore's 1571 ROM"
dos1581=$(find_rom DRIVES dos1581-318045-02.bin) || skip "needs Commodore's 1581 ROM"
roms=(-dos1541II "$dos1541ii" -dos1571 "$dos1571" -dos1581 "$dos1581")

# patch DISK OFFSET BYTES
patch() {
    printf '%b' "$3" | dd of="$work/$1" bs=1 seek="$2" conv=notrunc status=none
}

# run KERNAL BEFORE FILE AFTER OPTIONS...: types BEFORE, calls LOAD for FILE (name and device, as BASIC has them), prints
# carry, A, status and the end, and types AFTER. Sets `cycles` to the length of the last call of LOAD.
run() {
    local kernal=$1 before=$2 file=$3 after=$4
    shift 4
    local call="sys57812$file,1:poke780,0:sys65493:c=peek(783)and1\n"
    local report='?:?"result"c;c*peek(780);st;peek(781)+256*peek(782)\n'
    printf '%s\n' 'trace exec ffd5' 'trace store 030c' >"$work/monitor"
    c64 "$kernal" 120000000 "${roms[@]}" "$@" \
        -keybuf "poke56,15:clr:fori=1to1500:next\n$before\n$call$report$after\n$finish\n" || fail "LOAD $file never ends"
    cycles=$(last_call)
}

# A direct-mode line cannot use INPUT#, so a program does.
ask_status() {
    printf '%s' "1open15,$1,15:input#15,a,b\$,c,d:?\"dos\"a;b\$;c;d:close15\nrun"
}

# loaded WHAT NAME MOST: the file is in memory, LOAD has said so, and it took at most so many cycles.
loaded() {
    local size=$(($(wc -c <"$work/$2") - 2))
    cmp -s -i 2:$start -n $size "$work/$2" "$work/ram" || fail "$1: wrong bytes"
    ((cycles <= $3)) || fail "$1: $cycles cycles, not at most $3"
    expect_screen "$1: $cycles cycles" "RESULT 0  0  64  $((start + size))" "${@:4}"
}

make_file large 140
make_file small 20
make_file three 3
make_disk large.d64 large three
make_disk small.d64 small
make_disk small.d81 small
fine='DOS 0 OK 0  0'
large=(-drive8type 1541 -8 "$work/large.d64")
small=(-drive8type 1541 -8 "$work/small.d64")

run "$ours" '' '"large",8' "$(ask_status 8)" "${large[@]}"
loaded "140 blocks" large 7660000 "$fine"
run "$ours" 'open1,8,15,"i":close1' '"large",8' '' "${large[@]}"
loaded "140 blocks, the motor running" large 7100000
run "$ours" 'poke53269,255:poke56576,peek(56576)and252or2' '"large",9' '?"kept"peek(53269);peek(56576)and3;peek(53265)and127' \
    -ntsc -drive9type 1542 -9 "$work/large.d64" -drive8type 1541
loaded "NTSC, a 1541-II as device 9 beside a 1541, sprites" large 8100000 'KEPT 255  2  27'

# The DOS is left fit to write, which c1541 confirms.
for kind in 1541 1571; do
    cp "$work/small.d64" "$work/written.d64"
    run "$ours" '' '"small",11' "$(ask_status 11)\nsave\"new\",11\nrun" -drive11type $kind -11 "$work/written.d64"
    loaded "a $kind as device 11, then SAVE" small 2800000 "$fine"$'\n\nREADY.\nSAVE' "$fine"$'\n\nREADY.\nPOKE'
    cp "$work/written.d64" "$work/validated.d64"
    c1541 "$work/validated.d64" -validate -read small "$work/copy" -read new "$work/new" >/dev/null
    cmp "$work/copy" "$work/small" || fail "the $kind has spoilt a file"
    cmp "$work/written.d64" "$work/validated.d64" || fail "the $kind has spoilt the BAM"
done

# Each job of the DOS, straight after a fast LOAD, gets the same answer and leaves the same disk as on stock.
petcat -w2 -o "$work/jobs.prg" <<'END'
1 poke56,15:clr:open15,8,15:gosub8:print#15,"r:third=three":gosub8
2 print#15,"c:copy=third":gosub8:print#15,"s:copy":gosub8
3 open2,8,2,"rel,l,"+chr$(20):print#2,"record":close2:gosub8
4 open2,8,2,"#":print#15,"u1 2 0 35 3":print#2,"direct":print#15,"u2 2 0 35 3":close2:gosub8
5 open2,8,2,"text,s,w":print#2,"text":close2:gosub8:print#15,"v":gosub8
6 n$="*":gosub9:poke55294,0:poke55295,0
8 input#15,a,a$,b,c:print a;a$;b;c;:n$="th*"
9 sys57812n$,8,1:poke780,0:sys65493:print st;peek(781)+256*peek(782):return
END
for kernal in stock ours; do
    make_disk $kernal.d64 three
    c64 "${!kernal}" 90000000 -drive8type 1541 -8 "$work/$kernal.d64" -autostartprgmode 1 -autostart "$work/jobs.prg" ||
        fail "the DOS's jobs never end on $kernal"
    screen | grep -E '^ [0-9]+ ' >"$work/$kernal.answers"
    # The bytes after the end of a file are whatever the drive's buffer held, so compare only what has a meaning.
    c1541 "$work/$kernal.d64" -read third "$work/third" -read text,s "$work/text" -bread "$work/bam" 18 0 \
        -bread "$work/directory" 18 1 -bread "$work/direct" 35 3 >/dev/null
    cat "$work"/{third,text,bam,directory,direct} >"$work/$kernal.written"
done
diff "$work/stock.answers" "$work/ours.answers" || fail "the DOS answers otherwise after a fast LOAD"
cmp "$work/stock.written" "$work/ours.written" || fail "the DOS writes otherwise after a fast LOAD"
expect_screen "the DOS's jobs after a fast LOAD" ' 1 FILES SCRATCHED 1  0  64  4856'

# The outermost and the innermost track, where the timed reads have least room.
make_disk spread.d64 three
sector_17=$((16 * 21 * 256))
sector_35=$((666 * 256))
dd if="$work/spread.d64" of="$work/spread.d64" bs=256 skip=$((16 * 21 + 10)) seek=0 count=1 conv=notrunc status=none
dd if="$work/spread.d64" of="$work/spread.d64" bs=256 skip=$((16 * 21 + 20)) seek=666 count=1 conv=notrunc status=none
patch spread.d64 $sector_17 '\x01\x00'
patch spread.d64 0 '\x23\x00'
patch spread.d64 $sector_35 '\x00\xff'
for rpm in 295 305; do
    run "$ours" '' '"three",8' 'load"$",8\nlist' -drive8type 1541 -8 "$work/spread.d64" -drive8rpm ${rpm}00
    cycles=$(awk '/^\.C:ffd5/ && !from { from = $NF; next } /^\.C:/ && from { print $NF - from; exit }' "$work/log")
    loaded "tracks 1 and 35 at $rpm rpm" three 4700000 '"THREE"'
done

# A bad sector and a bad link end as the DOS has them end.
make_disk bad.d64 three
head -c 683 /dev/zero | tr '\0' '\1' >>"$work/bad.d64"
patch bad.d64 $((683 * 256 + 16 * 21 + 10)) '\x05'
run "$ours" '' '"three",8' "$(ask_status 8)" -drive8type 1541 -8 "$work/bad.d64"
expect_screen "a bad checksum" 'RESULT 1  4  66' 'DOS 23 READ ERROR 17  10'
make_disk bad.d64 three
patch bad.d64 $((sector_17 + 10 * 256)) '\x30\x01'
run "$ours" '' '"three",8' "$(ask_status 8)" -drive8type 1541 -8 "$work/bad.d64"
expect_screen "a link off the disk" 'RESULT 1  4  66' 'DOS 66 ILLEGAL TRACK OR SECTOR 48  1'
patch bad.d64 $((sector_17 + 10 * 256)) '\x11\x00'
run "$ours" '' '"three",8' '' -drive8type 1541 -8 "$work/bad.d64"
expect_screen "a chain that loops" 'RESULT 1  4  66'

# falls_back WHAT BEFORE AFTER TEXT OPTIONS...: at 95% of stock's speed or more, with TEXT on the screen afterwards.
falls_back() {
    local what=$1 before=$2 after=$3 text=$4
    shift 4
    run "$stock" "$before" '"small",8' '' "$@"
    local theirs=$cycles
    run "$ours" "$before" '"small",8' "$after" "$@"
    loaded "$what (stock $theirs)" small $((theirs * 100 / 95)) "$text"
}

falls_back "a 1581" '' "$(ask_status 8)" "$fine" -drive8type 1581 -8 "$work/small.d81"
falls_back "a 1571 at 2 MHz" 'open1,8,15,"u0>m1":close1' "$(ask_status 8)" "$fine" -drive8type 1571 -8 "$work/small.d64"
# In that mode, the drive keeps the second side's BAM where the disk image's receiver would go.
run "$PWD/build/kernal-disk.rom" 'open1,8,15,"u0>m1":close1' '"small",8' \
    "1open1,8,15,\"m-r\"+chr\$(70)+chr\$(1):get#1,a\$:?\"byte\"asc(a\$+chr\$(0))\nrun" \
    -drive8type 1571 -8 "$work/small.d64"
loaded "the disk image writes nothing into a 1571 at 2 MHz" small 12800000 'BYTE 0'
falls_back "another file open" 'open2,8,2,"small"' 'poke781,2:sys65478:sys65487:sys65487:a=peek(780):sys65484:?"page"a' \
    "PAGE $((start / 256))" "${small[@]}"
falls_back "switched off" 'poke645,1' '' 'RESULT' "${small[@]}"
((cycles > 12000000)) || fail "the switch does not turn the loader off"
run "$ours" '' '"small",8' "$(ask_status 8)" -virtualdev8 +drive8truedrive "${small[@]}"
loaded "VICE's virtual drive" small 3000000 "$fine"

# Straight after power-on, while the drive still tests itself.
rm "$work/monitor"
c64 "$ours" 8000000 "${small[@]}" -keybuf "sys57812\"small\",8,1:poke780,0:sys65493:$finish\n" || fail "no LOAD after power-on"
cmp -s -i 2:$start -n 5078 "$work/small" "$work/ram" || fail "wrong bytes after power-on"
echo "ok: straight after power-on"
