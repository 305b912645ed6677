#!/usr/bin/env bash
# Files behave as on stock: on an emulated 1541 with Commodore's DOS, and in a host folder, which VICE serves through
# traps in the KERNAL. Each job is a BASIC program, which must leave the same screen and the same files on both ROMs.
# shellcheck disable=SC2016  # the dollar signs are BASIC's
source tests/vice/vice.bash
if ! command -v petcat >/dev/null || ! command -v c1541 >/dev/null; then skip "needs VICE's petcat and c1541"; fi

# LOAD, SAVE and VERIFY go through SYS, since the statements would restart the program.
subroutines='
800 input#15,e,e$,t,s:print e;e$;t;s:return
810 sys 57812 n$,8,1:poke 780,v:sys 65493:print "st";st;"end";peek(174)+256*peek(175);:goto 830
820 sys 57812 n$,8:poke 251,0:poke 252,192:poke 780,251:poke 781,44:poke 782,193:sys 65496:print "st";st;
830 if peek(783) and 1 then print "error";peek(780);
840 print:return'

sequential='
10 print chr$(147);:open 15,8,15
20 open 2,8,2,"notes,s,w":for i=1 to 40:print#2,"line";i:next:close 2:gosub 800
30 open 2,8,2,"notes,s,a":print#2,"last":close 2
40 open 2,8,2,"notes,s,r"
50 input#2,a$:n=n+1:if st=0 then 50
60 print n;a$;st:get#2,a$:print asc(a$+chr$(0));st:close 2
70 open 2,8,2,"absent,s,r":get#2,a$:print "st";st:close 2:gosub 800'

relative='
10 print chr$(147);:open 15,8,15:open 2,8,2,"records,l,"+chr$(20)
20 for r=14 to 1 step -1:gosub 700:print#2,"record";r:next:close 2
30 open 2,8,2,"records":for r=3 to 13 step 5:gosub 700:input#2,a$:print a$;st:next
40 r=200:gosub 700:gosub 800:close 2:goto 790
700 print#15,"p"chr$(98)chr$(r)chr$(0)chr$(1):return'

programs='
10 print chr$(147);:open 15,8,15:poke 157,192:for i=0 to 299:poke 49152+i,i*7 and 255:next
20 n$="code":gosub 820:v=1:gosub 810
30 poke 49155,0:gosub 810
40 poke 49451,0:poke 49452,99:v=0:gosub 810:print peek(49155);peek(49451);peek(49452):gosub 800
50 n$="absent":gosub 810:gosub 800'

directory='
10 print chr$(147);:open 15,8,15:gosub 800:print#15,"xyzzy":gosub 800
20 open 2,8,2,"one,s,w":print#2,1:close 2:print#15,"r0:two=one":gosub 800
30 open 2,8,0,"$0:t*"
40 get#2,a$:if a$>=" " and a$<="z" then print a$;
50 if st=0 then 40
60 print st:close 2:sys 57812 "$0:t*",8,0:poke 780,0:poke 781,0:poke 782,192:sys 65493
70 print "directory ends";peek(781)+256*peek(782);st'

# on_disk KERNAL and in_folder KERNAL run $work/job.prg, and print all that the job has left behind.
on_disk() {
    c1541 -format test,01 d64 "$work/disk.d64" -write "$work/job.prg" job >/dev/null
    run_job "$1" -drive8type 1541 -8 "$work/disk.d64"
    # Not the whole image: the rest of a file's last sector holds whatever the drive had in its buffer.
    rm -rf "$work/folder"
    mkdir "$work/folder"
    (cd "$work/folder" && c1541 ../disk.d64 -list -extract 2>/dev/null && cksum -- *)
}

in_folder() {
    rm -rf "$work/folder"
    mkdir "$work/folder"
    cp "$work/job.prg" "$work/folder/job"
    # Given a KERNAL of Commodore's, VICE 3.7 forgets -virtualdev8.
    echo 'resourceset "VirtualDevice8" "1"' >"$work/monitor"
    run_job "$1" -virtualdev8 +drive8truedrive -device8 1 -fs8 "$work/folder"
    rm "$work/monitor"
    find "$work/folder" -type f -exec cksum {} + | sort
}

run_job() {
    c64 "$1" 90000000 "${@:2}" -keybuf 'load"job",8\nrun\n' ||
        fail "the program did not end on $1" >&2
    screen
}

# check WHERE WHAT PROGRAM TEXT...
check() {
    local where=$1 what="$2, ${1/_/ }"
    printf '%s\n' "$3" "790 close 15:$finish" "$subroutines" | petcat -w2 -o "$work/job.prg"
    shift 3
    "$where" "$stock" >"$work/stock.txt"
    "$where" "$ours" >"$work/ours.txt"
    diff "$work/stock.txt" "$work/ours.txt" || fail "$what: stock (<) and ours (>) differ"
    expect_screen "$what" "$@"
}

check on_disk "sequential files" "$sequential" " 41 LAST 64" "62 FILE NOT FOUND"
check on_disk "relative files" "$relative" "RECORD 3" "RECORD 13" "50 RECORD NOT PRESENT"
check on_disk "SAVE, VERIFY and LOAD" "$programs" "ST 64 END 49452" "ST 80 END 49452" " 21  45  99" "ERROR 4"
check on_disk "the directory and the error channel" "$directory" " 0 OK 0  0" '"TWO"' "BLOCKS FREE" "31 SYNTAX"
check in_folder "sequential files" "$sequential" " 41 LAST 64" "62 FILE NOT FOUND"
check in_folder "SAVE, VERIFY and LOAD" "$programs" "ST 64 END 49452" "ST 80 END 49452" " 21  45  99" "ERROR 4"
check in_folder "the directory and the error channel" "$directory" '"TWO"'
