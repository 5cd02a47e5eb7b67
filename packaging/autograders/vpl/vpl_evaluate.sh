#!/usr/bin/env bash
# Moodle's VPL runs this beside the student's files, and then runs the vpl_execution that it leaves.
# It grades as assignment.sh says, within the activity's limits. It does that now, because VPL
# deletes the teacher's files before the second stage. So vpl_execution only prints the result.
set -a
# shellcheck source=/dev/null
. ./vpl_environment.sh
set +a
# shellcheck source=packaging/autograders/assignment.sh
. ./assignment.sh

seconds=$(((${VPL_MAXTIME:-240} + 1) / 2))
megabytes=$((${VPL_MAXMEMORY:-134217728} * 3 / 4 >> 20))

# The status is 1 for a hand-in that is not ok, which is a result like any other.
result=$(LC_ALL=C.UTF-8 run-problem grade --vpl --jobs=1 --timeout="$seconds" \
    --max-memory="$megabytes" "${assignment[@]}" 2>&1)
if [ $? -gt 1 ]; then
    result="<|--
-The autograder failed, and has not judged your work. Please tell your teacher.
>${result//$'\n'/$'\n'>}
--|>
Grade :=>> ${VPL_GRADEMIN:-0}"
fi

rm -f vpl_execution
# shellcheck disable=SC2016 # $0 is for that script
printf '#!/bin/sh\nexec tail -n +3 "$0"\n%s\n' "$result" >vpl_execution
chmod +x vpl_execution
