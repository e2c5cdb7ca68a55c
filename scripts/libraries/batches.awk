# Groups C files into batches, which are files of #include lines in the folder `batches`. Half of the time for a small
# file goes into its headers, and a batch reads them once. An operand `flags=...` holds for the files after it.
# Prints a line for each batch: its size in lines, its path and its flags.
#
# Each file must mean in its batch what it means alone. So its macros end with it, it shares no batch with a file that
# has a private name in common with it, and it stays alone if a macro of its own may steer a header.

function finish_file(    name, batch) {
    if (file == "") return
    batch = alone ? 0 : first[group]
    while (batch && !fits(batch)) batch = following[batch]
    if (!batch) batch = new_batch()
    members[batch]++
    size[batch] += lines
    batch_flags[batch] = file_flags
    for (name in private) taken[batch, name]
    for (name in macros) text[batch] = text[batch] "#pragma push_macro(\"" name "\")\n"
    text[batch] = text[batch] "#include \"" file "\"\n"
    for (name in macros) text[batch] = text[batch] "#pragma pop_macro(\"" name "\")\n"
}

function fits(batch,    name) {
    for (name in private) if ((batch, name) in taken) return 0
    return members[batch] < 48
}

function new_batch() {
    batches++
    if (alone) return batches
    text[batches] = "#include <batch-prelude.h>\n"
    if (first[group]) following[last[group]] = batches
    else first[group] = batches
    return last[group] = batches
}

# The last word before the parameters, the size or the value.
function declared_name(declaration,    words, count) {
    sub(/[ \t]*[(=;,[].*/, "", declaration)
    count = split(declaration, words, /[^A-Za-z0-9_]+/)
    return words[count]
}

FNR == 1 {
    finish_file()
    file = group = FILENAME
    file_flags = flags
    sub(/[^\/]*$/, flags, group)
    alone = has_macros = 0
    declaration = ""
    split("", private)
    split("", macros)
}

{ lines = FNR }

/^[ \t]*#/ {
    directive = $0
    gsub(/[^A-Za-z0-9_.]+/, " ", directive)
    split(directive, words, " ")
    if (words[1] == "define" && words[2] !~ /^MPFR_NEED_/) macros[words[2]] = has_macros = 1
    if (words[1] == "undef" && !(words[2] in macros) || words[1] == "pragma") alone = 1
    if (words[1] == "include" && (has_macros || $0 ~ /\.c"/)) alone = 1
    next
}

/^(static|FLINT_FORCE_INLINE|FLINT_STATIC_NOINLINE|FLINT_TLS_PREFIX)/ || declaration != "" {
    declaration = declaration " " $0
    if (declaration ~ /[(=;,[]/) {
        private[declared_name(declaration)]
        declaration = ""
    }
}

# The end of a typedef.
/^(} *)?[A-Za-z_][A-Za-z0-9_]*;/ { private[declared_name($0)] }

END {
    finish_file()
    for (batch = 1; batch <= batches; batch++) {
        path = "batches/" batch ".c"
        printf "%s", text[batch] >path
        close(path)
        print size[batch], path, batch_flags[batch]
    }
}
