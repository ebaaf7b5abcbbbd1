#!/usr/bin/env bash
# Runs Bazel with a cross-compiler for aarch64, and runs its tests under qemu-user.
# Usage: tools/arm_bazel.sh build|test [ARGUMENT]..., after `tools/setup.sh arm`.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD/build/arm
libraries=$root/usr/lib/aarch64-linux-gnu

# Bazel looks for the linker and the archiver under their plain names, beside the compiler.
mkdir -p "$root/tools"
for tool in ar as gcc ld ld.bfd ld.gold nm objcopy strip; do
  ln -sf "$(command -v "aarch64-linux-gnu-$tool")" "$root/tools/$tool"
done
cat >"$root/run" <<END
#!/bin/sh
exec qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$libraries:$root/lib/aarch64-linux-gnu" "\$@"
END
chmod +x "$root/run"

exec bazel "$1" --config=arm --repo_env=CC="$root/tools/gcc" --repo_env=PATH="$root/tools:$PATH" \
  --repo_env=PKG_CONFIG_SYSROOT_DIR="$root" --repo_env=PKG_CONFIG_PATH= \
  --repo_env=PKG_CONFIG_LIBDIR="$libraries/pkgconfig:$root/usr/share/pkgconfig" \
  "--linkopt=-Wl,-rpath-link,$root/lib/aarch64-linux-gnu" --run_under="$root/run" "${@:2}"
