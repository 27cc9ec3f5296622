#!/usr/bin/env bash
# Runs each `cargo fuzz` target for SECONDS (default 600), starting from the cases.
# Needs `cargo install --locked cargo-fuzz` and a C++ compiler.
set -euo pipefail
cd "$(dirname "$0")/.."

for target in program case_file; do
    mkdir -p "fuzz/corpus/$target"
    # There is no unsafe code for a sanitizer to watch, and without one stable Rust will do.
    cargo fuzz run --sanitizer none --debug-assertions "$target" "fuzz/corpus/$target" conformance -- \
        -max_total_time="${1:-600}" -max_len=1024 -timeout=20 -print_final_stats=1
done
