# From the output of `tmux capture-pane -e` to Pango markup. `paper` and `ink` are its two colours.
BEGIN {
    FS = "\033\\["
    palette[31] = "#ff7b72"
    palette[32] = "#6fdd8b"
    palette[33] = "#f0c05a"
    palette[36] = "#6cd0e6"
}

function obey(codes,    code, count, i) {
    count = split(codes, code, ";")
    for (i = 1; i <= count; i++) {
        if (code[i] == 0) bold = dim = reverse = colour = 0
        else if (code[i] == 1) bold = 1
        else if (code[i] == 2) dim = 1
        else if (code[i] == 7) reverse = 1
        else if (code[i] >= 30 && code[i] <= 39) colour = code[i]
    }
}

function write(text,    tint) {
    gsub(/&/, "\\&amp;", text)
    gsub(/</, "\\&lt;", text)
    tint = colour in palette ? palette[colour] : dim ? "#8b949e" : ink
    printf "<span weight='%s' foreground='%s' background='%s'>%s</span>", bold ? "bold" : "normal",
        reverse ? paper : tint, reverse ? tint : paper, text
}

{
    if (NR > 1) print ""
    write($1)
    for (field = 2; field <= NF; field++) {
        obey(substr($field, 1, index($field, "m") - 1))
        write(substr($field, index($field, "m") + 1))
    }
}
