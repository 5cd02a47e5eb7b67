#!/bin/sh
# Write the man page. Its commands and problems come from the program's own help, so they agree.
# usage: manual.sh TEMPLATE VERSION PKGDATADIR DOCDIR [PROGRAM]
set -eu
template=$1 version=$2 pkgdatadir=$3 docdir=$4 program=${5-}

# With so wide a margin, argp puts each option on one line.
export ARGP_HELP_FMT=rmargin=2000 LC_ALL=C
unset COLUMNS

escape() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
}

# The indented rows under the heading of standard input that starts with $1.
rows_under() {
    sed -n "/^ *$1/,/^\$/p" | sed -e 1d -e '/^$/d'
}

# A command's --help, without its usage line and the options that every command has.
help_to_roff() {
    sed -e '/^Usage:/d' -e '/^  or: /d' -e '/^  -[hV], --/d' | escape | awk '
        /^ +\\-\\-/ { print ".TP\n.B " $1; sub(/^ *[^ ]+ */, ""); if ($0 != "") print; next }
        /^ [^ ]/    { print ".PP\n.I" $0; next }
        /^  [^ ]/   { print ".br"; print; next }
        /^$/        { gap = 1; next }
                    { if (gap && !/^ /) print ".PP"; gap = 0; sub(/^ +/, ""); print }'
}

commands() {
    sample=mutex
    printf '%s\n' "$help" | rows_under Commands: | sed -e 's/^ *//' -e 's/  .*//' |
        while read -r name operands; do
            case "$name $operands" in
            PROBLEM*) text=$("$program" "$sample" --help | sed '2s/.*/Run it on real processes./') ;;
            FILE.c*) text=$("$program" FILE.c --help) ;;
            "check FILE.c") text=$("$program" check FILE.c --help) ;;
            *" PROBLEM"*) text=$("$program" "$name" "$sample" --help) ;;
            *) text=$("$program" "$name" --help) ;;
            esac
            printf '.SS "run\\-problem %s"\n' "$(echo "$name $operands" | escape)"
            # What is true only of the sample problem belongs under PROBLEMS.
            printf '%s\n' "$text" |
                sed -e '/^ Sizes:/,/^$/d' -e "s/list $sample' shows ([^)]*)/list PROBLEM' shows/" |
                help_to_roff
        done
}

problem() {
    listing=$("$program" list "$1")
    printf '.SS %s\n' "$(echo "$1" | escape)"
    printf '%s\n' "$listing" | sed -n '1s/^[^:]*: //p' | escape
    printf '.PP\n.I Sizes:\n'
    "$program" "$1" --help | rows_under Sizes: | help_to_roff
    printf '.PP\n.I Properties:\n'
    printf '%s\n' "$listing" | rows_under Properties | escape |
        sed -e 's/^\* \(.*\)/  \1 (required)/' | awk '{ print ".TP\n.B " $1; $1 = ""; sub(/^ /, ""); print }'
    printf '.PP\n.I Solutions:\n'
    printf '%s\n' "$listing" | rows_under Solutions | sed -n 's/^  \([^ ][^ ]*\).*/\1,/p' |
        sed '$s/,$/./' | escape
}

problems() {
    printf '%s\n' 'The sizes are options of a run, of a check and of grading.' \
        'The defaults here are those of a run; the others have smaller ones.'
    for name in $problems; do
        problem "$name"
    done
}

if [ -n "$program" ]; then
    help=$("$program" --help)
    problems=$(printf '%s\n' "$help" | rows_under Problems: | awk '/^  [^ ]/ { print $1 }')
else
    commands() { printf '%s\n' '.B run\-problem \-\-help' 'lists them.'; }
    problems() { printf '%s\n' '.B run\-problem list' 'lists them.'; }
fi

while IFS= read -r line; do
    case $line in
    @COMMANDS@) commands; continue ;;
    @PROBLEMS@) problems; continue ;;
    *@VERSION@*) value=$version ;;
    *@PKGDATADIR@*) value=$pkgdatadir ;;
    *@DOCDIR@*) value=$docdir ;;
    *) printf '%s\n' "$line" && continue ;;
    esac
    printf '%s%s%s\n' "${line%%@*}" "$(printf '%s\n' "$value" | escape)" "${line##*@}"
done <"$template"
