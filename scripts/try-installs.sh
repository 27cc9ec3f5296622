#!/usr/bin/env bash
# Installs dash-conform in each way that the docs promise, and has each copy do its main job from an empty folder.
#
#   scripts/try-installs.sh            both of the following, after scripts/package.sh
#   scripts/try-installs.sh cargo      the last commit, from a checkout, from git and from Cargo's packages
#   scripts/try-installs.sh packages   the archive, the wheel and the npm tarballs in target/dist/, without Rust
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../packaging/common.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir elsewhere
dist=$repository/target/dist
TIMEFORMAT='installed in %R s (CPU: %U s user, %S s system)'

fail() {
    echo "${0##*/}: $1" >&2
    exit 1
}

# try_commands FOLDER REFERENCE: the dash-conform in FOLDER passes REFERENCE, and fails a command that does nothing.
try_commands() (
    cd "$scratch/elsewhere"
    "$1/dash-conform" --impl "$2" | tail -n 1
    "$1/dash-conform" for/inclusive >/dev/null
    status=0
    "$1/dash-conform" --impl true for/inclusive &>/dev/null || status=$?
    ((status == 1)) || fail "a failing run gave status $status"
)

# Every relative link in a README under this folder leads to a file that came with it.
check_readmes() {
    local readmes readme link
    readmes=$(find "$1" -name README.md -o -name METADATA)
    [[ -n $readmes ]] || fail "$1 has no README"
    while IFS= read -r readme; do
        { grep -o '](\([^)#]*\)' "$readme" || true; } | cut -c 3- | while IFS= read -r link; do
            [[ $link == https://* || -e ${readme%/*}/$link ]] || fail "$readme has a dead link to $link"
        done
    done <<<"$readmes"
}

try_cargo() (
    export CARGO_TARGET_DIR=$repository/target/installs
    git clone --quiet "$repository" checkout
    rm -rf "$CARGO_TARGET_DIR/package"
    (cd checkout && cargo package --no-verify --package dash-ref --package dash-conform)
    for package in dash-ref dash-conform; do
        mkdir -p "crates/$package"
        tar -xzmf "$CARGO_TARGET_DIR/package/$package"-*.crate --strip-components 1 -C "crates/$package"
        check_readmes "crates/$package"
    done

    cargo install --debug --locked --root from-checkout --path checkout/harness
    cargo install --debug --locked --root from-git --git "file://$scratch/checkout" dash-conform
    rm -rf checkout
    cargo install --debug --root from-package --path crates/dash-conform \
        --config "patch.crates-io.dash-ref.path='$scratch/crates/dash-ref'"
    cargo install --debug --root reference --path crates/dash-ref
    rm -rf crates

    for root in from-checkout from-git from-package; do
        echo "== $root"
        [[ $(ls "$root/bin") == dash-conform ]] || fail "$root has more than dash-conform"
        try_commands "$scratch/$root/bin" "$scratch/reference/bin/dash-ref"
    done
)

# A folder on PATH that has Rust may have much else, so it gives way to links to the rest.
hide_rust() {
    local folders folder rest path=''
    IFS=: read -r -a folders <<<"$PATH"
    for folder in "${folders[@]}"; do
        if [[ -e $folder/cargo || -e $folder/rustc ]]; then
            rest=$(mktemp -d "$scratch/path.XXXXXX")
            ln -s "$folder"/* "$rest/"
            rm -f "$rest"/cargo* "$rest"/rust*
            folder=$rest
        fi
        path=${path:+$path:}$folder
    done
    PATH=$path
    if command -v cargo || command -v rustc; then fail "Rust is still on PATH"; fi
}

try_archive() (
    echo "== the archive"
    mkdir archive && cd archive
    archive=$(echo "$dist"/*.tar.gz)
    [[ $(cat "$archive.sha256") == "$(sha256 <"$archive")  ${archive##*/}" ]] || fail "the checksum is wrong"
    time tar -xzf - --strip-components 1 <"$archive"
    check_readmes .
    try_commands "$PWD" "$PWD/dash-ref"
)

try_wheel() (
    echo "== the wheel"
    commands=$(python_environment "$scratch/wheel")
    time "$commands/pip" install --quiet --disable-pip-version-check --no-index "$dist"/*.whl
    check_readmes "$(find wheel -name 'dash_conform-*.dist-info')"
    try_commands "$commands" "$commands/dash-ref"
)

try_npm() (
    echo "== the npm tarballs"
    mkdir -p npm/vendor && cd npm
    cp "$dist"/*.tgz vendor/
    echo '{ "private": true }' >package.json
    # With no cache and no network, a package that needed a registry would be missing, and `npm ci` would refuse.
    export npm_config_cache=$scratch/npm-cache npm_config_offline=true npm_config_audit=false npm_config_fund=false
    time npm install --loglevel error --save-dev "./vendor/dash-conform-$(project_version).tgz"
    npm ci --loglevel error
    if grep hasInstallScript package-lock.json; then fail "a package has an install script"; fi
    check_readmes node_modules
    [[ $(node_modules/.bin/dash-ref -c 'echo hello') == hello ]] || fail "the launcher of dash-ref does not work"
    reference=$(echo "$PWD"/node_modules/dash-conform-*/bin/dash-ref*)
    try_commands "$PWD/node_modules/.bin" "$reference"

    [[ -f node_modules/dash-conform/adapter.d.mts ]] || fail "the adapter's types are missing"
    cat >conform.mjs <<'END'
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { serve } from "dash-conform";

serve(({ program, stdin }) => {
  writeFileSync("program.dash", program);
  const { stdout, stderr, status } = spawnSync(process.env.REFERENCE, ["program.dash"], { input: stdin });
  return { stdout, stderr, exit: status };
});
END
    export REFERENCE=$reference
    node_modules/.bin/dash-conform --impl 'node conform.mjs' --worker 'node conform.mjs --worker' for/inclusive | tail -n 2
)

try_packages() (
    [[ -d $dist ]] || give_up "target/dist/ is not there; run scripts/package.sh"
    hide_rust
    try_archive
    try_wheel
    try_npm
)

case ${*:-} in
    '')
        (cd "$repository" && bash scripts/package.sh)
        try_packages
        try_cargo
        ;;
    cargo) try_cargo ;;
    packages) try_packages ;;
    *) give_up "give 'cargo', 'packages' or nothing" ;;
esac
