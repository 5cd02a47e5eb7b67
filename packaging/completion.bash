# Bash completion for run-problem. It asks the program, so it knows whatever the program does.
# shellcheck shell=bash

# The first word of each row under the heading $1 of standard input.
_run_problem_rows() {
    sed -n "/^$1/,/^\$/s/^[ *] \([a-z0-9][^ ]*\).*/\1/p"
}

# Offer those lines of standard input that start with $1, each after the prefix $2.
_run_problem_offer() {
    local word
    while IFS= read -r word; do
        [[ $word == "$1"* ]] && COMPREPLY+=("${2-}$word")
    done
}

# Offer folders, and files whose names end with $2.
_run_problem_files() {
    compopt -o filenames 2>/dev/null
    _run_problem_offer "" < <(compgen -d -- "$1"; compgen -f -X "!*${2-}" -- "$1")
}

# Offer what may follow the option $1, which has been typed as far as $2.
_run_problem_value() {
    local kind done_so_far=${2%"${2##*,}"}
    kind=$(sed -n "s/^$1=//p" <<<"$options")

    case $1=$kind in
    --solution=* | --solutions=*)
        _run_problem_offer "${2##*,}" "$done_so_far" \
            < <("$program" list "${problem:-mutex}" 2>/dev/null | _run_problem_rows Solutions)
        [[ $kind == *FILE* ]] && _run_problem_files "$2" .c
        ;;
    --require=* | --points=*)
        _run_problem_offer "${2##*,}" "$done_so_far" \
            < <("$program" list "$problem" 2>/dev/null | _run_problem_rows Properties)
        ;;
    *FOLDER) _run_problem_files "$2" / ;;
    *FILE) _run_problem_files "$2" ;;
    *'|'*) _run_problem_offer "$2" <<<"${kind//|/$'\n'}" ;;
    esac
}

_run_problem() {
    local program=${1/#\~\//$HOME/} typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local help commands problems options word command='' problem=''
    COMPREPLY=()

    help=$("$program" --help 2>/dev/null) || return 0
    commands=$(_run_problem_rows Commands <<<"$help" | uniq)
    problems=$(_run_problem_rows Problems <<<"$help")
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -z $command$problem ]] && grep -qxF -- "$word" <<<"$commands"; then
            command=$word
        elif [[ $command == source && $before == example ]]; then
        _run_problem_offer "$typed" < <("$program" list examples | sed -n '/^$/q; s/^ \{0,2\}\([^ ]\+\) .*/\1/p')
    elif [[ -z $problem ]] && grep -qxF -- "$word" <<<"$problems"; then
            problem=$word
        fi
    done
    if [[ -z $command$problem ]]; then
        _run_problem_offer "$typed" <<<"$commands"$'\n'"$problems"$'\n--help\n--version'
        return 0
    fi

    # One a line, as in --json or --memory=sc|tso.
    options=$("$program" ${command:+"$command"} ${problem:+"$problem"} --help 2>/dev/null |
        sed -n 's/^  \(-., \|    \)\(--[^ ]*\).*/\2/p')

    # Bash makes a word of the = in --name=value.
    if [[ $typed == = ]]; then
        _run_problem_value "$before" ""
    elif [[ $before == = ]]; then
        _run_problem_value "${COMP_WORDS[COMP_CWORD - 2]}" "$typed"
    elif [[ $typed == -* ]]; then
        _run_problem_offer "$typed" < <(printf '%s\n' "$options" | sed 's/=.*/=/')
        [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
    elif [[ $'\n'$options == *$'\n'"$before="* ]]; then
        _run_problem_value "$before" "$typed"
    elif [[ -z $problem ]] && grep -q "^  $command \[\?PROBLEM" <<<"$help"; then
        _run_problem_offer "$typed" <<<"$problems"
        [[ $command == check && $typed ]] && _run_problem_files "$typed" .c
    elif [[ $problem && $command =~ ^(check|source|)$ ]]; then
        _run_problem_value --solution "$typed"
    elif [[ $command == grade ]]; then
        _run_problem_files "$typed" .c
    elif [[ $command == lesson ]]; then
        _run_problem_offer "$typed" < <("$program" lesson | sed -n 's/^  \([^ ]*\) .*/\1/p')
    fi
    return 0
}

complete -F _run_problem run-problem
