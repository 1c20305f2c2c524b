# shellcheck shell=bash disable=SC2034
# What the CI scripts share. Sourcing this moves to the top of the checkout.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "${BASH_SOURCE[0]}")/.."

readonly checkout=$PWD
readonly module=github.com/triepack/triepack
readonly cache=${XDG_CACHE_HOME:-$HOME/.cache}/triepack
readonly release_platforms=({linux,darwin,windows}/{amd64,arm64})
# The packages whose tests run the vector kernels.
readonly kernel_packages=(./scan/... ./internal/lexer/runs ./internal/testkit/lextest ./internal/testkit/frozen ./internal/testkit/robustness)
scratch=$(mktemp -d)
readonly scratch
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# modules prints the folder of each Go module.
modules() {
  git ls-files go.mod '*/go.mod' ':!*/testdata/*' | xargs -n1 dirname
}

# copy_checkout DIR copies the files that git would commit into a new folder.
copy_checkout() {
  mkdir -p "$1"
  git -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -c -C "$checkout" --ignore-failed-read --null -T - | tar -x -C "$1"
}

# apt_get runs apt-get as root, one step at a time, and shows its output only if it fails.
apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 "$@")
  ((EUID == 0)) || command=(sudo "${command[@]}")
  mkdir -p "$cache"
  flock --close "$cache/apt.lock" "${command[@]}" >"$scratch/apt.log" 2>&1 || fail "$(cat "$scratch/apt.log")"
}

# need_debian PACKAGE... installs the Debian packages that are missing.
need_debian() {
  local package missing=()
  for package; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "installing ${missing[*]}" >&2
  apt_get update
  apt_get install -y --no-install-recommends "${missing[@]}"
}

# need_go PACKAGE@VERSION puts that version of a Go program on PATH.
need_go() {
  local bin=$cache/tools/$1
  [[ -x $bin/$(basename "${1%@*}") ]] || CGO_ENABLED=0 GOBIN=$bin go install "$1"
  PATH=$bin:$PATH
}
