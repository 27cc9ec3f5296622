#!/usr/bin/env bash
# Installs the committed dash-conform in each way that the docs promise, and has each copy do its main job from an
# empty folder after its sources are gone.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$repository/target/installs

git clone --quiet "$repository" checkout
cargo install --debug --locked --root from-checkout --path checkout/harness
cargo install --debug --locked --root from-git --git "file://$scratch/checkout" dash-conform

rm -rf "$CARGO_TARGET_DIR/package"
(cd checkout && cargo package --no-verify --package dash-ref --package dash-conform)
mkdir packages
for package in dash-ref dash-conform; do
    mkdir "packages/$package"
    tar -xzmf "$CARGO_TARGET_DIR/package/$package"-*.crate --strip-components 1 -C "packages/$package"
done
rm -rf checkout
cargo install --debug --root from-package --path packages/dash-conform \
    --config "patch.crates-io.dash-ref.path='$scratch/packages/dash-ref'"
cargo install --debug --root reference --path packages/dash-ref
rm -rf packages

mkdir elsewhere && cd elsewhere
for root in from-checkout from-git from-package; do
    [[ $(ls "../$root/bin") == dash-conform ]]
    conform=../$root/bin/dash-conform
    echo "$root: $("$conform" --impl ../reference/bin/dash-ref | tail -n 1)"
    "$conform" --impl ../reference/bin/dash-ref >/dev/null
    "$conform" for/inclusive >/dev/null
    status=0
    "$conform" --impl true for/inclusive >/dev/null || status=$?
    ((status == 1))
done
