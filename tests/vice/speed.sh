#!/usr/bin/env bash
# Times LOAD, VERIFY and SAVE in x64sc, with a true 1541 whose motor is off. Prints the figures that docs/speed.md gives.
source tests/vice/disks.bash
disk_image=${KERNAL_DISK:-$PWD/build/kernal-disk.rom}

# mean KERNAL JOB FILE [ANGLES]: sets `cycles` to the mean of the job over four starting angles. A disk stands still
# while its motor is off, so the angle comes from a short run of the motor beforehand, of another length each time.
mean() {
    local kernal=$1 job=$2 name=$3 angles=${4:-4} quarter total=0 size call
    size=$(($(wc -c <"$work/$name") - 2))
    call="poke780,$([[ $job == VERIFY ]] && echo 1 || echo 0):sys65493"
    [[ $job != SAVE ]] || call="poke251,0:poke252,$((start / 256))\npoke780,251:poke781,$((size % 256)):poke782,$(((start + size) / 256)):sys65496"
    for ((quarter = 0; quarter < angles; quarter++)); do
        if [[ $job == SAVE ]]; then make_disk job.d64; else make_disk job.d64 "$name"; fi
        printf '%s\n' 'trace exec ffd5 ffd8' 'trace store 030c' 'trace store d7fd' >"$work/monitor"
        [[ $job == LOAD ]] || echo "command 4 \"load \\\"$work/$name\\\" 0\"" >>"$work/monitor"
        c64 "$kernal" 120000000 -drive8type 1541 -8 "$work/job.d64" -keybuf "poke56,15:clr:fori=1to1500:next
open1,8,15,\"m-w\"+chr\$(0)+chr\$(28)+chr\$(1)+chr\$(100):fori=0to$((quarter * 47)):next
print#1,\"m-w\"chr\$(0)chr\$(28)chr\$(1)chr\$(96):close1:poke55293,0
sys57812\"$name\",8,1:$call
?\"result\"st:fori=1to2000:next:$finish\n" || fail "$job $name never ends"
        if [[ $job == SAVE ]]; then
            c1541 "$work/job.d64" -read "$name" "$work/copy" >/dev/null
            cmp -s "$work/copy" "$work/$name" || fail "SAVE $name: wrong bytes"
        else
            cmp -s -i 2:$start -n $size "$work/$name" "$work/ram" || fail "$job $name: wrong bytes"
            expect_screen "$job $name" 'RESULT 64' >/dev/null
        fi
        total=$((total + $(last_call)))
    done
    cycles=$((total / angles))
}

# pace JOB FILE LEAST LEAST_DISK [STOCK_ANGLES]: each image reaches so many hundredths of stock's speed.
pace() {
    mean "$stock" "$1" "$2" "${5:-4}"
    local theirs=$cycles image least=$3 hundredths
    for image in "$ours" "$disk_image"; do
        mean "$image" "$1" "$2"
        hundredths=$((theirs * 100 / cycles))
        ((hundredths >= least)) || fail "$1 $2, ${image##*/}: $cycles cycles, and stock $theirs"
        printf 'ok: %s %s, %s: %d cycles, stock %d, %d.%02d times\n' "$1" "$2" "${image##*/}" "$cycles" "$theirs" \
            $((hundredths / 100)) $((hundredths % 100))
        least=$4
    done
}

make_file large 140
make_file small 20
make_file tiny 1
pace LOAD large 1150 1195 1 # one turn is 0.2% of stock's time
pace LOAD small 560 610
pace LOAD tiny 110 120
pace VERIFY small 450 500
pace SAVE small 97 350
