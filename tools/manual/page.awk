# Turns one command's --help, its backslashes and hyphens escaped, into a subsection of a man page.

function literal(on) {
    if (on != in_literal) print on ? ".nf" : ".fi"
    in_literal = on
}

/^Usage: / { sub(/^Usage: /, ""); print ".SS \"" $0 "\""; next }
/^Options:$/ { next }
/^$/ { literal(0); in_flags = 0; gap = NR > 2; next }

# A flag, then the name of its value if that follows after a single space.
/^  \\-\\-/ && !past_flags {
    in_flags = 1
    if ($1 == "\\-\\-help") { past_flags = 1; next }
    flag = $1
    text = substr($0, length(flag) + 3)
    value = ""
    if (text ~ /^ [^ ]/) { value = " \\fI" $2 "\\fR"; text = substr(text, length($2) + 2) }
    sub(/^ +/, "", text)
    print ".TP\n\\fB" flag "\\fR" value "\n\\&" text
    next
}
in_flags { sub(/^ +/, ""); print "\\&" $0; next }

# Indented lines keep their layout.
{
    if (gap) print ".PP"
    gap = 0
    literal($0 ~ /^ /)
    print "\\&" $0
}
END { literal(0) }
