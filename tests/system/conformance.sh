#!/usr/bin/env bash
# The whole suite passes on the default image and reaches 98% of its instructions, and docs/calls.md shows what it
# measured. With UPDATE_DOCS=1 the page is brought up to date instead.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

status=0
build/kernalkit test --brief --coverage --calls "$work/table" >"$work/report" || status=$?
if [ "$status" != 0 ]; then
    sed '/^routine  /,/^reached /d' "$work/report"
    exit "$status"
fi
tail -n 2 "$work/report"

# The page's table gets its last two columns from the measured one.
awk -F ' *[|] *' 'NR == FNR { measured[$2] = $3 " | " $4; next }
    $3 ~ /^\$FF/ { $0 = "| " $2 " | " $3 " | " $4 " | " $5 " | " $6 " | " measured[$2] " |"; gsub(/  +/, " ") }
    { print }' "$work/table" docs/calls.md >"$work/calls.md"
[ "$(grep -c '^| [A-Z]* | .FF' docs/calls.md)" = 39 ]
[ -z "${UPDATE_DOCS:-}" ] || cp "$work/calls.md" docs/calls.md
diff docs/calls.md "$work/calls.md" || {
    echo "docs/calls.md is out of date: UPDATE_DOCS=1 bash $0" >&2
    exit 1
}

if grep '^skipped: .*BASIC' "$work/report"; then
    echo "skipped: the check of coverage, which needs those cases"
else
    grep -Eq '^reached .* instructions \((9[89]|100)\.' "$work/report" || {
        echo "under 98% of the instructions were reached; kernalkit test --gaps lists the others" >&2
        exit 1
    }
fi
