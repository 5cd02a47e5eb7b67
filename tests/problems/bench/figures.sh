#!/usr/bin/env bash
# Measure every figure in docs/performance.md: `make figures`, on an idle machine.
# It needs GNU time and hyperfine.
set -euo pipefail
export LC_ALL=C

lab=${LAB_PROGRAM:-./run-problem}
source=${LAB_SOURCE:-.}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# measure RUNS ARGUMENT...: the median run's real time, processor time and largest process.
measure() {
    for ((run = 0; run < $1; run++)); do
        local before=$EPOCHREALTIME
        command time -q -f '%U %S %M' -o "$work/usage" "$lab" "${@:2}" >"$work/output" || [ $? = 1 ]
        echo "$((${EPOCHREALTIME/./} - ${before/./})) $(<"$work/usage")"
    done | sort -n | sed -n "$(($1 / 2 + 1))p" |
        awk '{ printf "%9.1f ms %7.2f s cpu %8.1f MB", $1 / 1000, $2 + $3, $4 / 1024 }'
}

row() {
    local figures
    figures=$(measure "$@")
    echo "$figures  ${*:2}" "$(grep -Eo '[0-9,]+ states|(max-bypass|lost-updates)[ =]+[0-9a-z]+(,[0-9]+)*' "$work/output" | xargs)"
}

# The median real time of something too quick for that.
quick() {
    hyperfine -N -i -w 2 -r 21 --export-csv "$work/times" "'$lab' $*" >/dev/null 2>&1
    awk -F, -v what="$*" 'NR == 2 { printf "%9.1f ms  %s\n", $4 * 1000, what }' "$work/times"
}

echo "# Runs"
quick barber --pace=0
row 5 barber --pace=0 --quiet --customers=500
row 5 barber --pace=0 --quiet --customers=5000
row 1 barber --quiet --pace=3
row 5 producer-consumer --pace=0 --quiet --producers=2 --items=50000
row 5 producer-consumer --pace=0 --quiet --producers=2 --items=500000

echo "# Checks of a lock with two processes: the three slowest, and the median"
for lock in $("$lab" list mutex | awk '/^Options/ { exit } /^  [a-z]/ && !/peterson-3/ { print $1 }'); do
    quick check mutex --solution="$lock" --procs=2
done | sort -rn | sed -n '1,3p;24p'

echo "# The ladder of each problem's default solution"
for problem in mutex producer-consumer barber philosophers readers-writers recursive-mutex; do
    row 5 check "$problem"
done

echo "# Larger checks"
row 3 check mutex --solution=filter --procs=4
row 1 check mutex --solution=knuth --procs=5
row 1 check mutex --solution=de-bruijn --procs=5
row 1 check mutex --solution=de-bruijn-own-turn --procs=5
row 1 check mutex --solution=eisenberg-mcguire --procs=5

echo "# Checks that need the reductions"
row 3 check barber --barbers=2 --chairs=1 --customers=4
row 3 check barber --barbers=3 --chairs=5
row 3 check barber --barbers=3 --chairs=5 --customers=20
row 3 check producer-consumer --producers=3 --consumers=3 --slots=3 --items=3
row 3 check readers-writers --readers=10 --writers=5
row 3 check mutex --solution=ticket --procs=8
row 1 check philosophers --philosophers=11
row 3 check barber --solution=display-early-release --barbers=3 --chairs=5
row 3 check barber --solution=display-no-seat-lock --barbers=3 --chairs=5

# resized EXAMPLE NAME=VALUE...: the path of a copy of an example, with other values for its macros.
resized() {
    local copy setting
    copy=$work/$(IFS=, && echo "$*").c
    cp "$source/examples/$1.c" "$copy"
    for setting in "${@:2}"; do
        sed -i "s/^#define ${setting%=*} .*/#define ${setting/=/ }/" "$copy"
    done
    echo "$copy"
}

# A row for a check of a whole program, with its verdict and its steps.
program() {
    local figures
    figures=$(measure 3 check --json "$@")
    echo "$figures  ${*##*/}" "$(grep -Eo '"(verdict|states|steps-tried)": [^,}]+' "$work/output" | xargs)"
}

echo "# Checks of the example programs: the three slowest, and the median"
examples=("$source"/examples/*.c)
for example in "${examples[@]}"; do
    program "$example"
done | sort -rn | sed -n "1,3p;$((${#examples[@]} / 2))p"

echo "# Larger programs"
for size in "philosophers PHILOSOPHERS=7" "bounded-buffer PRODUCERS=4 ITEMS=3 SLOTS=3" \
    "barbershop CUSTOMERS=6 ROOM=3" "readers-writers READERS=5 WRITERS=2"; do
    # shellcheck disable=SC2086 # a list of words
    copy=$(resized $size)
    program "$copy" --timeout=60
    program "$copy" --timeout=60 --max-states=500000 --reduce=none
done
program "$(resized philosophers-left-first PHILOSOPHERS=12)"
rm "$work"/*.c

echo "# Grading 100 two-process locks"
locks=("$source"/problems/mutex/{attempts,classic,bounded}/*.c)
for ((i = 0; i < 100; i++)); do
    cp "${locks[i % ${#locks[@]}]}" "$work/$i.c"
done
measure 1 grade mutex "$work"/*.c
echo

echo "# Checks of the examples: the slowest, and the median"
for example in "$source"/examples/*.c; do
    row 1 check "$example"
done | sort -rn -k 3 | sed -n '1p;20p'

echo "# Grading 100 programs"
programs=("$source"/examples/*.c)
for ((i = 0; i < 100; i++)); do
    cp "${programs[i % ${#programs[@]}]}" "$work/$i.c"
done
measure 1 grade "$work"/*.c
echo "  $(tail -n 1 "$work/output")"

echo "# Plain stores"
for lock in peterson dekker peterson-fenced; do
    row 1 mutex --solution="$lock" --memory=tso --rounds=200000 --pace=0 --quiet
done

for locks in "--solution=adaptive --procs=1,2,8" \
    "--solution=adaptive --procs=2,8 --outside=200" \
    "--solution=adaptive --procs=8 --inside=5000" \
    "--solution=ticket --baseline=ticket:spin --procs=8" \
    "--solution=tas --baseline=c11-tas --procs=1,2,8" ""; do
    options=${locks:+$locks --trials=9 --duration=0.3}
    echo "# bench $options"
    # shellcheck disable=SC2086 # a list of options
    "$lab" bench --quiet $options
done
