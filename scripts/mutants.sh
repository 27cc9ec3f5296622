#!/usr/bin/env bash
# Mutates the interpreter's library with the .dash cases as its only tests, and fails unless the survivors are exactly
# those in scripts/mutants-survivors.txt. Needs `cargo install --locked cargo-mutants`.
set -euo pipefail
cd "$(dirname "$0")/.."
export LC_ALL=C

cargo build --release --locked --package dash-conform
# A copy, so that a build during the run cannot change the cases.
mkdir -p target/mutants
cp target/release/dash-conform target/mutants/
export DASH_CONFORM=$PWD/target/mutants/dash-conform

# Status 2 only says that there are survivors.
cargo mutants --package dash-ref --output target/mutants || (($? == 2))

# Line numbers are dropped so that the list outlives unrelated edits.
survivors=$(sed -E 's/:[0-9]+:[0-9]+:/:/' target/mutants/mutants.out/missed.txt | sort)
explained=$(grep -vE '^(#|$)' scripts/mutants-survivors.txt | sort)
if ! diff <(echo "$explained") <(echo "$survivors"); then
    echo "Lines with > survived and need a case or a reason; lines with < are listed but did not survive." >&2
    exit 1
fi
echo "Every survivor has its reason."
