# Sums the output of `gcov --stdout` by folder, lists the lines never reached in the file `missed`,
# and fails if a folder in `held` is under `floor` percent. A line of a header comes once for each
# file that includes it, and counts once.

BEGIN { FS = ":" }

$3 == "Source" && $2 == 0 { file = $4 }

file ~ /^src\// && $1 ~ /^ *([0-9]+\*?|#####|=====)$/ {
    place = file ":" ($2 + 0)
    runs[place] += $1
    text[place] = substr($0, length($1 $2) + 3)
}

END {
    printf "" >missed
    list = "sort -t: -k1,1 -k2,2n >" missed
    for (place in runs) {
        split(place, parts, "/")
        lines[parts[2]]++
        if (runs[place])
            reached[parts[2]]++
        else
            print place ":" text[place] | list
    }
    for (folder in lines)
        printf "src/%-10s %5.1f%%  %5d of %5d lines\n", folder,
               100 * reached[folder] / lines[folder], reached[folder], lines[folder] | "sort"
    close("sort")
    print "The lines never reached are in " missed "."
    for (count = split(held, folders, " "); count > 0; count--) {
        folder = folders[count]
        if (!reached[folder] || 100 * reached[folder] < floor * lines[folder]) {
            print "src/" folder " is under " floor "%."
            failed = 1
        }
    }
    exit failed
}
