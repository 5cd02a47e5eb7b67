#!/usr/bin/env bash
# Make step.png and live.png, beside this script, from real runs in tmux. Run ./bootstrap first.
set -euo pipefail
cd "$(dirname "$0")/../.."

. build-aux/packages.sh
need_packages tmux pango1.0-tools fonts-dejavu-core pngquant

paper='#14181f' ink='#e6edf3'
scratch=$(mktemp -d)
export LC_ALL=C.UTF-8
unset NO_COLOR

terminal() { tmux -S "$scratch/socket" -f /dev/null "$@"; }
trap 'terminal kill-server 2>/dev/null || true; rm -rf "$scratch"' EXIT

# start NAME COLUMNS ROWS ARGUMENT...
start() {
    name=$1
    terminal start-server \; set -g status off \; \
        new-session -d -s "$name" -x "$2" -y "$3" ./run-problem "${@:4}"
}

await() {
    for _ in {1..600}; do
        if grep -qE "$1" <<<"$(terminal capture-pane -p -t "$name")"; then
            return
        fi
        sleep 0.1
    done
    echo "$0: the screen for $name.png never showed: $1" >&2
    return 1
}

press() { terminal send-keys -t "$name" "$@"; }

photograph() {
    terminal capture-pane -p -e -N -t "$name" |
        awk -v paper="$paper" -v ink="$ink" -f docs/pictures/terminal.awk >"$scratch/markup"
    pango-view -q --markup --pixels --font='DejaVu Sans Mono 15' --background="$paper" --margin=10 \
        -o "$scratch/full.png" "$scratch/markup"
    pngquant --nofs --strip 48 - <"$scratch/full.png" >"docs/pictures/$name.png"
}

start step 120 28 philosophers --solution=naive --philosophers=5 --step
await 'step 0'
press 0 0 1 1 2 2 3 h
await 'Hint:'
photograph

start live 80 24 barber --live --barbers=2 --chairs=4 --seed=7
await 'turned away [1-9]'
press Space
await PAUSED
photograph
