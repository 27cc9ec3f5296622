#!/usr/bin/env bash
# Makes the archive, the wheel and the npm tarballs in target/dist/. Needs Rust, Python and npm.
#
#   scripts/package.sh          for this machine
#   scripts/package.sh TARGET   for a Rust target, such as x86_64-unknown-linux-musl
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../packaging/common.sh"
cd "$repository"

(($# <= 1)) || give_up "give one Rust target at most"
target=${1:-$(rustc --print host-tuple)}
exe=''
case $target in
    *-linux-gnu | *-linux-musl) system=linux npm_system=linux ;;
    *-apple-darwin) system=macos npm_system=darwin ;;
    *-windows-*) system=windows npm_system=win32 exe=.exe ;;
    *) give_up "'$target' is not a Rust target for Linux, macOS or Windows" ;;
esac
case $target in
    x86_64-*) processor=x64 ;;
    aarch64-*) processor=arm64 ;;
    *) give_up "'$target' is not a Rust target for x86_64 or aarch64" ;;
esac

version=$(project_version)
dist=$repository/target/dist
staging=$repository/target/staging
built=${CARGO_TARGET_DIR:-target}/${1:+$1/}release
build=(--release --locked ${1:+--target "$1"})
rm -rf "$dist" "$staging"
mkdir -p "$dist" "$staging/wheel/scripts"

# The wheel. Its build leaves the binaries for the other packages.
tools=$(python_environment "$repository/target/wheel-tools")
"$tools/pip" install --quiet --disable-pip-version-check --requirement packaging/wheel/requirements.txt
cargo build "${build[@]}" --package dash-ref
cp "$built/dash-ref$exe" "$staging/wheel/scripts/"
# A static binary suits every Linux, and pip must be told of both families.
if [[ $target == *-musl ]]; then build+=(--compatibility manylinux2014 musllinux_1_1); fi
(cd packaging/wheel && "$tools/maturin" build --out "$dist" "${build[@]}")
binaries=("$built/dash-conform$exe" "$built/dash-ref$exe")

# The archive. Its name has no version, so that one address always gives the latest release.
name=dash-conform-$system-$processor
mkdir "$staging/$name"
cp "${binaries[@]}" packaging/README.md "$staging/$name/"
(cd "$staging" && COPYFILE_DISABLE=1 tar -czf - "$name") >"$dist/$name.tar.gz"
echo "$(sha256 <"$dist/$name.tar.gz")  $name.tar.gz" >"$dist/$name.tar.gz.sha256"

# The npm package of this platform's binaries, and then the one that users install.
mkdir -p "$staging/npm/bin"
cp "${binaries[@]}" "$staging/npm/bin/"
cp packaging/README.md "$staging/npm/"
cat >"$staging/npm/package.json" <<END
{
  "name": "dash-conform-$npm_system-$processor",
  "version": "$version",
  "description": "The binaries of dash-conform for one platform",
  "private": true,
  "os": ["$npm_system"],
  "cpu": ["$processor"],
  "preferUnplugged": true
}
END
(cd "$staging/npm" && npm pack --loglevel error --pack-destination "$dist" >/dev/null)
bash packaging/npm/pack.sh

ls "$dist"
