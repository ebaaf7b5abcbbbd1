#!/usr/bin/env bash
# Joins the files in a folder into one page, and prints it as a C++ string. Usage: embed.sh FOLDER
set -euo pipefail
export LC_ALL=C
cd "$1"

# The modules share one scope in the page, where each follows those that it imports.
mapfile -t modules < <(grep -o 'from "\./[^"]*' -- *.js | sed 's#\(.*\):from "./\(.*\)#\2 \1#' | tsort)
script=$(sed '/^import .*;$/d; /^import /,/;$/d; s/^export //' "${modules[@]}")
style=$(<style.css)

# The content security policy allows this script and this style, by hash, and nothing else.
hash_of() {
  printf '%b' "$(printf '%s' "$1" | sha256sum | sed 's/ .*//; s/../\\x&/g')" | base64
}

page=$(<page.html)
page=${page/@SCRIPT_HASH@/"$(hash_of "$script")"}
page=${page/@STYLE_HASH@/"$(hash_of "$style")"}
page=${page/@STYLE@/"$style"}
page=${page/@SCRIPT@/"$script"}
printf 'R"page(%s\n)page"\n' "$page"
