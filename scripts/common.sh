# shellcheck shell=bash
# Shared by the scripts: the packages that excc needs, and its build.
# All that this prints goes to standard error, and nothing reads standard input.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# The Debian 12 packages for one purpose.
packages_for() {
  case $1 in
  build)
    echo g++ cmake make ninja-build llvm-dev zlib1g-dev antlr4 libantlr4-runtime-dev uuid-dev \
      libutf8proc-dev libz3-dev libcadical-dev libgmp-dev
    ;;
  javascript) echo nodejs node-acorn node-eslint-scope ;;
  test)
    echo libgtest-dev llvm-14-tools python3 coq texlive-latex-base zsh dpkg-dev file time \
      "$(packages_for javascript)"
    ;;
  editor) echo neovim ;;
  browser) echo chromium ;;
  portable) echo clang llvm-19-dev libzstd-dev ;;
  sanitize) echo clang libclang-rt-14-dev ;;
  lint) echo git clang-format clang-tidy shellcheck flake8 mypy eslint node-typescript ;;
  esac
}

is_debian_12() {
  grep -qx 'ID=debian' /etc/os-release 2>/dev/null && grep -qx 'VERSION_ID="12"' /etc/os-release
}

# Those of the arguments that dpkg does not have; all of them where there is no dpkg.
missing_packages() {
  local installed package
  # shellcheck disable=SC2016 # These are dpkg's variables.
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || echo "$package"
  done
}

apt_install() {
  local as_root=()
  if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "error: there is no sudo. As root, run: apt-get install $*"
      return 1
    fi
    as_root=(sudo)
  fi
  # An unrelated source that fails to update need not stop the installation.
  "${as_root[@]}" apt-get update -q || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -q -y --no-install-recommends "$@"
}

# usage: install_packages PURPOSE...
install_packages() {
  local purpose wanted=() missing
  for purpose; do
    read -r -a wanted <<<"${wanted[*]} $(packages_for "$purpose")"
  done
  mapfile -t missing < <(missing_packages "${wanted[@]}")
  if [ ${#missing[@]} -eq 0 ]; then
    return
  elif is_debian_12; then
    echo "Installing the missing packages: ${missing[*]}"
    apt_install "${missing[@]}" || exit 2
  elif [ ! -x "$root/build/bin/excc" ]; then
    echo "This is not Debian 12, so nothing is installed. excc needs your system's equivalents of:"
    printf '  %s\n' "${missing[@]}"
  fi
} >&2 </dev/null

# Several commands may start at once, as in a pipeline. The lock is on descriptor 9.
wait_for_lock() {
  if command -v flock >/dev/null; then flock 9; fi
}

# usage: configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  if [ ! -f "$folder/CMakeCache.txt" ] && command -v ninja >/dev/null; then
    generator=(-G Ninja)
  fi
  mkdir -p "$folder"
  (
    wait_for_lock
    cmake -S "$root" -B "$folder" "${generator[@]}" "$@"
  ) 9>"$folder/.lock" || exit 2
} >&2 </dev/null

# One build, by Clang, serves the sanitized tests and the fuzzers.
configure_sanitized() {
  CC=clang CXX=clang++ configure "$root/build-sanitize" -DEXCC_FUZZ=ON -DEXCC_WERROR=ON
}

# usage: build FOLDER TARGET... Prints nothing if all is up to date.
build() {
  local folder=$1
  shift
  [ -f "$folder/build.ninja" ] || [ -f "$folder/Makefile" ] || configure "$folder"
  (
    wait_for_lock
    set -o pipefail
    cmake --build "$folder" --target "$@" --parallel "$(getconf _NPROCESSORS_ONLN)" |
      { grep --line-buffered -Ev 'no work to do|Re-checking globbed|Built target' || true; }
  ) 9>"$folder/.lock" || exit 2
} >&2 </dev/null
