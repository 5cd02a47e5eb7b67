# The arguments of 'run-problem grade' for your assignment: what to check, and what it is worth.
# Both autograders read this file. The paths start in the folder of the student's files.
# shellcheck shell=bash disable=SC2034
assignment=(
    mutex lock.c
    --procs=2
    "--points=mutual-exclusion:5,no-deadlock:3,progress:2"
)
