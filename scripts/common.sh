# shellcheck shell=bash
# What the other scripts share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs those packages of the named lists (scripts/packages/NAME.txt) that are missing.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed for you; the lists are in scripts/packages." >&2
    return
  fi
  local list package missing=() as_root=()
  for list in "$@"; do
    while read -r package; do
      dpkg-query -W -f='${Status}\n' "$package" 2>/dev/null | grep -q ' installed$' || missing+=("$package")
    done <"$root/scripts/packages/$list.txt"
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    as_root=(sudo)
    command -v sudo >/dev/null || ask_for_packages "sudo is not installed" "${missing[@]}"
  fi
  echo "Installing: ${missing[*]}" >&2
  "${as_root[@]}" true || ask_for_packages "sudo did not let you install them" "${missing[@]}"
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# ask_for_packages REASON PACKAGE...
ask_for_packages() {
  echo "Packages are missing, and $1. Run this as root, then try again:" >&2
  echo "  apt-get update && apt-get install --no-install-recommends ${*:2}" >&2
  exit 1
}

# configure FOLDER [CMAKE OPTION...]
configure() {
  local folder=$root/$1 generator=()
  shift
  [[ -e $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >/dev/null
}

# build FOLDER TARGET... Progress goes to stderr, to keep stdout for results.
build() {
  local folder=$root/$1
  shift
  cmake --build "$folder" --parallel "$(nproc)" --target "$@" >&2
}
