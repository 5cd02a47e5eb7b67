#!/bin/sh
# soak.sh PROGRAM...: run these test programs in lanes, side by side, and add up what they did.
# Most of a run is spent asleep, so there are many more lanes than cores.
set -eu
: "${LAB_SOAK_RUNS:=200}" "${LAB_SOAK_KILLS:=1000}" "${LAB_SOAK_LANES:=$((8 * $(nproc)))}"
export LAB_SOAK_RUNS LAB_SOAK_KILLS LAB_SOAK_LANES

log=$(mktemp)
trap 'rm -f "$log"' EXIT
trap 'exit 130' INT TERM HUP
status=0
for program; do
    echo "$program, in $LAB_SOAK_LANES lanes"
    : >"$log"
    seq 0 $((LAB_SOAK_LANES - 1)) |
        xargs -P "$LAB_SOAK_LANES" -I{} env LAB_SOAK_LANE={} "$program" >>"$log" 2>&1 || status=1
    awk '$1 == "tally" { count = $2; $1 = $2 = ""; sum[$0] += count }
         END { for (what in sum) printf "%8d%s\n", sum[what], what }' "$log" | sort -k2
    grep -Ev '^(tally |Running suite|100%)' "$log" || true
done
if [ $status = 0 ]; then echo "The soak passed."; else echo "The soak FAILED."; fi
exit $status
