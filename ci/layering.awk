# Reads a list of files, and prints each line in them that goes against the layering.
# docs/internals/architecture.md has the rules.

# The first folders of a path, with a closing slash.
function folders(path, depth,    parts, count, i, result) {
    count = split(path, parts, "/")
    for (i = 1; i <= depth && i < count; i++) result = result parts[i] "/"
    return result
}

function normalise(path) {
    while (sub(/\/\.\//, "/", path)) continue
    path = "/" path
    while (sub(/\/[^\/.][^\/]*\/\.\.\//, "/", path)) continue
    return substr(path, 2)
}

function beside(file, name) { return normalise(folders(file, 99) name) }

# The worked example of a new chip mirrors the tree, and is judged as if it had been copied into it.
function place(path) {
    sub(/^examples\/new-chip\//, "", path)
    return path
}

function is_public(path) { return path ~ /^harness\/(include|shims\/[^\/]+\/include)\// }

# Within harness/, a folder uses itself and the floors below its own.
function harness_objection(from, to,    own, other) {
    own = folders(from, 2)
    other = folders(to, 2)
    if (!(own in FLOOR)) return own " needs a floor in ci/layering.awk"
    if (other == "harness/shims/") return to ~ /\/gaugerig_hal\.h$/ ? "" : "the shims are no part of the library"
    if (own != other) return FLOOR[other] < FLOOR[own] ? "" : own " uses only the floors below it"
    if (own != "harness/firmware/" || folders(to, 3) == own || folders(to, 3) == folders(from, 3)) return ""
    return "only its own folder knows a way to run firmware"
}

# Why one file may not use another, or "" if it may.
function objection(from, to) {
    if (from ~ /^tests\//) return ""
    if (from ~ /^emulators\//) {
        if (to !~ /^emulators\//) return "emulators/ uses nothing above it"
        if (from !~ /^emulators\/.*\// || folders(from, 2) == folders(to, 2) || to ~ /^emulators\/sim\//) return ""
        if (from ~ /^emulators\/sim\//) return "emulators/sim/ uses nothing else"
        if (from ~ /^emulators\/cell\//) return "emulators/cell/ uses only sim/"
        return to ~ /^emulators\/(cell|charging)\// ? "" : "no chip uses another"
    }
    if (from ~ /^harness\/include\//) return to ~ /^harness\/include\// ? "" : "a public header uses only public ones"
    if (from ~ /^harness\/shims\//) {
        if (to ~ /^harness\/(include\/|shims\/[^\/]+$)/ || folders(from, 3) == folders(to, 3)) return ""
        return "a shim is built into firmware, so it uses only the port"
    }
    if (from ~ /^harness\// && to ~ /^harness\//) return harness_objection(from, to)
    if (from ~ /^harness\//) return to ~ /^emulators\// ? "" : "harness/ uses nothing above it"
    if (from ~ /^lua\//) return to ~ /^(lua|harness|emulators)\// ? "" : "lua/ uses nothing above it"
    if (from ~ /^scripts\//) return to ~ /^scripts\// ? "" : ONLY_PUBLIC
    if (from ~ /^fixtures\//) return to ~ /^fixtures\// || is_public(to) ? "" : ONLY_PUBLIC
    return folders(from, 2) == folders(to, 2) || is_public(to) ? "" : ONLY_PUBLIC
}

function report(reason) { if (reason) printf "%s:%d: %s: %s\n", file, line_number, reason, line }

# A shim's headers lie as its vendor's do, so it counts as one folder. The Lua module's entry point stands above all.
function unit(path) {
    if (path ~ /^lua\/gaugerig\/(init|busted)\.lua$/) return "the gaugerig module"
    return folders(path, path ~ /^harness\/shims\// ? 3 : 99)
}

function note_use(to,    user, used) {
    user = unit(file)
    used = unit(to)
    if (user == used || (user, used) in first_use) return
    first_use[user, used] = file ":" line_number
    used_by[user] = used_by[user] "\n" used
}

# The folders along which one leads to another, or "" if it does not.
function route(start, goal, visited,    steps, count, i, rest) {
    if (start == goal) return goal
    if (start in visited) return ""
    visited[start] = 1
    count = split(substr(used_by[start], 2), steps, "\n")
    for (i = 1; i <= count; i++) if (rest = route(steps[i], goal, visited)) return start " -> " rest
    return ""
}

function report_circles(    pair, ends, visited, way_back) {
    for (pair in first_use) {
        split(pair, ends, SUBSEP)
        split("", visited)
        way_back = route(ends[2], ends[1], visited)
        if (way_back) printf "%s: these folders use each other: %s -> %s\n", first_use[pair], ends[1], way_back
    }
}

# Judges a use of the file beside this one, or else of those whose paths end in the name. Returns whether there is one.
function judge(name,    candidates, count, i, reason) {
    if (beside(file, name) in exists) count = split(beside(file, name), candidates, "\n")
    else {
        sub(/^(\.\.?\/)+/, "", name)
        count = split(substr(ending_in[name], 2), candidates, "\n")
    }
    for (i = 1; i <= count; i++) {
        reason = objection(place(file), place(candidates[i]))
        if (!reason) break
    }
    report(reason)
    if (count == 1 || (count > 1 && !reason && file !~ /^tests\//)) note_use(candidates[i > count ? count : i])
    return count > 0
}

function check_include(    name, i, is_ours) {
    if (!match(line, /^[ \t]*#[ \t]*include[ \t]*/)) return
    name = substr(line, RLENGTH + 2)
    sub(/[">].*/, "", name)
    if (name == "gaugerig_devicetree.h") return # the user writes it
    if (substr(line, RLENGTH + 1, 1) == "\"") is_ours = judge(name)
    else for (i in ROOTS) if (!is_ours && (ROOTS[i] name) in exists) is_ours = judge(ROOTS[i] name)
    if (place(file) ~ /^emulators\// && !is_ours && name !~ /^(stdbool|stddef|stdint)\.h$/)
        report("emulators/ must stay freestanding")
}

# A file's own objects are self, and in the library also a variable with the name of the file.
function check_private_names(    code, own) {
    code = line
    own = file
    sub(/(\/init)?\.lua$/, "", own)
    sub(/.*\//, "", own)
    gsub("(^|[^A-Za-z0-9_.])(self|function [A-Za-z]+" (file ~ /^lua\// ? "|" own : "") ")[.:]_", " ", code)
    if (code ~ /[]A-Za-z0-9_)]([.:]|\[["'])_[a-z]/ || code ~ /rawget\(.*["']_[a-z]/)
        report("names that start with _ are private to their file")
}

function check_require(name, is_outside) {
    if (name !~ /^gaugerig(\/|$)/) judge(name ".lua")
    else if (is_outside) report(name == "gaugerig" ? "" : ONLY_PUBLIC)
    else if (("lua/" name ".lua") in exists) note_use("lua/" name ".lua")
    else if (("lua/" name "/init.lua") in exists) note_use("lua/" name "/init.lua")
}

function check_lua(    code, name, is_outside, is_quoted) {
    if (line ~ /^[ \t]*--/) return
    is_quoted = is_in_long_string
    is_in_long_string = is_quoted ? line !~ /]]/ : line ~ /\[\[$/
    is_outside = place(file) !~ /^lua\//
    if (file != READS_ARGPARSE) check_private_names()
    if (line ~ /(dofile|loadfile|package\.path).*["'\/](tests|fixtures\/firmware)\// ||
        line ~ "(dofile|loadfile|package\\.path).*[\"'/]" (is_outside ? "lua" : "scripts") "/")
        report("this loads code from a folder that it may not use")

    for (code = line; match(code, /require[ (]*["'][^"']*/);) {
        name = substr(code, RSTART, RLENGTH)
        code = substr(code, RSTART + RLENGTH)
        sub(/^[^"']*["']/, "", name)
        gsub(/\./, "/", name)
        # A template for a scenario that gaugerig writes is no use of the module.
        if (!(is_quoted && name == "gaugerig")) check_require(name, is_outside)
    }
}

BEGIN {
    ONLY_PUBLIC = "scripts, fixtures and examples use only what is public, and their own files"
    READS_ARGPARSE = "lua/gaugerig/command/help_files.lua" # which has no other way to describe a parser
    floor_count = split("include base bus rig observers firmware api,bridge", FLOORS, " ")
    for (n = 1; n <= floor_count; n++) {
        for (left = split(FLOORS[n], NAMES, ","); left > 0; left--) FLOOR["harness/" NAMES[left] "/"] = n
    }
    # Where a name in angle brackets can be ours. Elsewhere, one such as <signal.h> is the system's.
    split(" emulators/ harness/ harness/include/ harness/shims/ lua/ lua/core/ tests/support/", ROOTS, / /)
}

{
    files[NR] = $0
    exists[$0] = 1
    ending = $0
    do ending_in[ending] = ending_in[ending] "\n" $0
    while (sub(/^[^\/]*\//, "", ending))
}

END {
    for (n = 1; n <= NR; n++) {
        file = files[n]
        for (line_number = 1; (getline line < file) > 0; line_number++) {
            if (file ~ /\.(c|cpp|h|ino)$/) check_include()
            if (file ~ /\.(lua|rig)$/ && file !~ /^tests\//) check_lua()
            if (file ~ /^(harness|lua\/core|lua\/gaugerig\/(runner|report|command))\// && tolower(line) ~ /lc709|bq35|ads71/)
                report("the harness and the runner must not know any one chip")
        }
        close(file)
    }
    report_circles()
}
