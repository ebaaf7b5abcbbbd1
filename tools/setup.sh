#!/usr/bin/env bash
# Installs what is missing, and nothing else. Usage: tools/setup.sh [build] [test] [lint] [bench] [python]
# System packages come from Debian 12; Python and npm packages go under build/.
set -euo pipefail
cd "$(dirname "$0")/.."

have() { command -v "$1" >/dev/null; }

as_root() {
  if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

apt_install() {
  if ! have apt-get; then
    echo "farris: this system has no apt, so nothing was installed. If the next step fails," >&2
    echo "install your system's equivalents of these Debian packages: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "farris: installing ${missing[*]}" >&2
  if [[ $EUID == 0 ]] || have sudo; then
    # One unreachable source fails the update, but need not stop the install.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
      -o DPkg::Lock::Timeout=300 "${missing[@]}" >/dev/null && return
  fi
  echo "farris: could not install them. Ask an administrator to run, on Debian 12:" >&2
  echo "  apt-get install --no-install-recommends ${missing[*]}" >&2
  exit 1
}

python_packages() {
  apt_install python3 python3-venv
  cmp -s tools/requirements.txt build/venv/requirements.txt && return
  echo "farris: installing Python packages in build/venv" >&2
  [[ -x build/venv/bin/pip ]] || python3 -m venv build/venv
  build/venv/bin/pip install --quiet --disable-pip-version-check -r tools/requirements.txt
  cp tools/requirements.txt build/venv/
}

npm_packages() {
  have npm || apt_install npm
  cmp -s tools/package.json build/npm/package.json.installed && return
  echo "farris: installing npm packages in build/npm" >&2
  mkdir -p build/npm
  cp tools/package.json build/npm/
  npm install --prefix build/npm --loglevel=error --no-audit --no-fund
  cp tools/package.json build/npm/package.json.installed
}

# A Rust that rustup manages is left to rustup. Debian's "web" packages are its recent Rust.
rust_component() {
  cargo "$1" --version &>/dev/null && return
  if have rustup; then rustup component add "$2"; else apt_install "$3"; fi
}

for_build() {
  local packages=(g++ binutils pkgconf patchelf libabsl-dev libhwy-dev libxxhash-dev libzstd-dev
    zlib1g-dev libcli11-dev nlohmann-json3-dev)
  have "${BAZEL:-bazel}" || packages+=(bazel-bootstrap)
  apt_install "${packages[@]}"
}

for_test() {
  local packages=(libgtest-dev libbenchmark-dev abigail-tools git zstd tabix tmux procps mafft
    fonts-liberation r-base-core r-base-dev r-cran-ape r-cran-testthat)
  have chromium || packages+=(chromium)
  have cargo || packages+=(cargo-web rustc-web)
  apt_install "${packages[@]}"
  python_packages
}

for_lint() {
  apt_install clang-format-16 clang-tidy-16 r-cran-lintr shellcheck
  rust_component clippy clippy rust-web-clippy
  rust_component fmt rustfmt rustfmt-web
  npm_packages
}

for_bench() {
  apt_install libbenchmark-dev python3-numpy python3-numba time
  python_packages
}

for purpose in "$@"; do
  case $purpose in
    build) for_build ;;
    test) for_test ;;
    lint) for_lint ;;
    bench) for_bench ;;
    python) python_packages ;;
    *) echo "usage: tools/setup.sh [build] [test] [lint] [bench] [python]" >&2 && exit 2 ;;
  esac
done
