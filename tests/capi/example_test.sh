#!/usr/bin/env bash
# The example builds with pkg-config alone against an installed tree that has been moved, and runs
# with no environment.
set -euo pipefail
cd "$TEST_TMPDIR"
source=$OLDPWD/capi

mkdir -p first/include first/lib/pkgconfig loci
cp "$source/farris.h" first/include
cp "$source/libfarris.so.1" first/lib
ln -s libfarris.so.1 first/lib/libfarris.so
sed 's/@VERSION@/0/' "$source/farris.pc.in" >first/lib/pkgconfig/farris.pc
mv first prefix

read -ra flags < <(PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig pkg-config --cflags --libs farris)
cc -std=c99 -Wall -Wextra -pedantic -Werror "$source/examples/infer.c" "${flags[@]}" -o infer

# a and b are alike, and so are c and d.
for tail in A CA GCA TGCA ATGCA CATGCA; do
  printf '>%s\n%s\n' a "AAAAACGTACGTACGTACGTACGT$tail" b "AAAAACGTACGTACGTACGTACGA$tail" \
    c "CCCCACGTACGTACGTACGTACTT$tail" d "CCCCACGTACGTACGTACGTAAGT$tail" >"loci/$tail.fasta"
done
env -i ./infer loci | tee tree
grep -E '\((a:[^,]*,b|b:[^,]*,a|c:[^,]*,d|d:[^,]*,c):[^,]*\).*;$' tree

if env -i ./infer absent.fasta 2>message; then exit 1; fi
grep absent.fasta message
