#!/usr/bin/env bash
# Lays out in build/portable a farris that needs only glibc 2.17, and packs it into dist/.
# Run it through `make dist`, which builds first.
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=build/portable
PATH=$PWD/build/conda/bin:$PATH

rm -rf "$prefix"
BUILT=build/static-bin tools/install.sh "$prefix"
patchelf --remove-rpath "$prefix/lib/libfarris.so.1"
patchelf --set-rpath "\$ORIGIN/../lib" "$prefix/bin/farris"

# The libraries that are linked in ask that their notices go with them.
mkdir "$prefix/share/doc/farris/licenses"
sed -n '/^dependencies:/,$s/^  - //p' packaging/static-libraries.yml | while read -r package _; do
  unpacked=$(sed -n 's/.*"extracted_package_dir": "\(.*\)".*/\1/p' \
    build/conda-static/conda-meta/"$package"-[0-9]*.json)
  cp -R "$unpacked/info/licenses" "$prefix/share/doc/farris/licenses/$package"
done
chmod -R u=rwX,go=rX "$prefix"

name=farris-$(sed -n 's/^Version: //p' "$prefix/lib/pkgconfig/farris.pc")-linux-x86_64
mkdir -p dist
tar --create --gzip --file "dist/$name.tar.gz" --owner=0 --group=0 --numeric-owner \
  --directory build --transform "s,^portable,$name," portable
echo "farris: wrote dist/$name.tar.gz" >&2
