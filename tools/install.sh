#!/usr/bin/env bash
# Copies what `make build` built into a prefix. Usage: tools/install.sh PREFIX [DESTDIR]
set -euo pipefail
umask 022

# make hands over PREFIX=~/x with its tilde unexpanded under some shells.
prefix=$(realpath --canonicalize-missing --no-symlinks "${1/#\~\//$HOME/}")
root=${2:-}$prefix
source=$(dirname "$0")/..
built=$source/bazel-bin

if ! mkdir -p "$root"/{bin,include,lib/pkgconfig,share/doc/farris} || [[ ! -w $root/bin ]]; then
  echo "farris: cannot write to $root. Try: make install PREFIX=\$HOME/.local" >&2
  exit 1
fi

version=$("$built/bindings/cli/farris" --version | grep -oE '[0-9]+\.[0-9]+\.[0-9]+' | sed -n 1p)

install -m 644 "$source/capi/farris.h" "$root/include/"
install -m 644 "$source/LICENSE" "$root/share/doc/farris/"
install -m 755 "$built/capi/libfarris.so.1" "$root/lib/"
ln -sf libfarris.so.1 "$root/lib/libfarris.so"
install -m 755 "$built/bindings/cli/farris" "$root/bin/"
# Replaces Bazel's own search path, so that the prefix can be moved as a whole.
patchelf --set-rpath "\$ORIGIN/../lib" "$root/bin/farris"

sed "s/@VERSION@/$version/" "$source/capi/farris.pc.in" >"$root/lib/pkgconfig/farris.pc"
echo "farris $version is installed in $root" >&2
