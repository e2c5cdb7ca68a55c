# Prints the C files that the Rust files call, directly or through other C files and the headers' inline code.
# It goes by names alone. That is enough, since a file that it misses is still compiled, though less well optimised.

FNR == 1 { is_header = FILENAME ~ /\.h$/; caller = FILENAME ~ /\.rs$/ ? "Rust" : FILENAME }

# A definition starts in the first column. In a header each is a caller of its own.
FILENAME !~ /\.rs$/ && /^([A-Za-z_]|#[ \t]*define)/ && match($0, /[A-Za-z_][A-Za-z0-9_]*[ \t]*\(/) {
    name = substr($0, RSTART, RLENGTH)
    sub(/[ \t]*\(/, "", name)
    if (is_header) caller = name
    else if (/^static/ || previous ~ /^(static|FLINT_FORCE_INLINE)[^(;]*$/ || /^#/) seen[caller, name]
    else if ($0 !~ /;/ && name ~ /[a-z]/) calls[name] = calls[name] " " FILENAME
}

is_header && /^#[ \t]*define[ \t]+[A-Za-z0-9_]+[ \t]/ { caller = $1 == "#" ? $3 : $2 }

{
    previous = $0
    for (count = split($0, words, /[^A-Za-z0-9_]+/); count > 0; count--) {
        if (!index(words[count], "_") || (caller, words[count]) in seen) continue
        seen[caller, words[count]]
        calls[caller] = calls[caller] " " words[count]
    }
}

END {
    for (stack[depth = 1] = "Rust"; depth > 0; ) {
        caller = stack[depth--]
        if (caller ~ /\.c$/) print caller
        for (count = split(calls[caller], words, " "); count > 0; count--) {
            if (words[count] in reached) continue
            reached[words[count]]
            stack[++depth] = words[count]
        }
    }
}
