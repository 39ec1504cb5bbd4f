#!/bin/sh
# page.sh PROGRAM OUTPUT: writes the manual page, with its commands from the program's own --help.
set -eu
program=$1
output=$2
here=$(dirname "$0")

commands=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p')
[ -n "$commands" ] || { echo "page.sh: '$program --help' lists no commands" >&2 && exit 1; }
version=$("$program" --version | sed -n '1s/^stiffbench //p')

{
    sed -e "s/@VERSION@/$version/" -e '/^@COMMANDS@$/,$d' "$here/stiffbench.1.in"
    for command in $commands; do
        "$program" "$command" --help | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' | awk -f "$here/page.awk"
    done
    sed '1,/^@COMMANDS@$/d' "$here/stiffbench.1.in"
} >"$output.new"
mv "$output.new" "$output"
