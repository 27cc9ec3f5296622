#!/usr/bin/env bash
# Builds the site into target/site/. With --test, also checks it in Chromium. See docs/site.md.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ $# -gt 1 || ${1:---test} != --test ]]; then
    echo "usage: scripts/site.sh [--test]" >&2
    exit 2
fi
work=$PWD/target/site-work
target=wasm32-wasip1
build=(build --locked --release --target "$target" --manifest-path site/wasm/Cargo.toml --target-dir "$work/wasm")

# Debian has no standard library for this target, but its compiler can build one.
build_with_debian() {
    local libc=/usr/lib/wasm32-wasi
    if [[ ! -x /usr/bin/cargo || ! -x /usr/bin/wasm-ld-22 || ! -d $libc || ! -d /usr/lib/rustlib/src/rust ]]; then
        echo "scripts/site.sh: rustup cannot add $target. On Debian 12, these will do instead:" >&2
        echo "  apt-get install --no-install-recommends rustc-web cargo-web rust-web-src lld-22 wasi-libc" >&2
        exit 2
    fi
    echo "rustup cannot add $target, so Debian's compiler builds it." >&2
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_WASIP1_LINKER=wasm-ld-22 \
        CARGO_TARGET_WASM32_WASIP1_RUSTFLAGS="-C link-self-contained=no -L $libc -C link-arg=$libc/crt1-command.o" \
        /usr/bin/cargo "${build[@]}" -Zbuild-std=std,panic_abort
}

conform() { cargo run --locked --quiet --bin dash-conform -- "$@"; }

if rustup target add "$target"; then cargo "${build[@]}"; else build_with_debian; fi

[[ -x $work/python/bin/pip ]] || python3 -m venv "$work/python"
"$work/python/bin/pip" install --quiet --disable-pip-version-check --requirement site/requirements.txt
rm -rf "$work/export"
conform export "$work/export" --suite .
"$work/python/bin/python" site/build/main.py \
    "$work/export/manifest.json" "$work/wasm/$target/release/dash-playground.wasm" "$work/stage" target/site

if (($#)); then
    npm ci --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel error
    "$work/python/bin/python" -m unittest discover --start-directory site/tests
    node --test --test-concurrency=1 site/tests/*.test.mjs
    # Each job starts a browser of its own.
    conform --suite . --worker 'node site/worker.mjs --worker' --jobs 1 --timeout 60
fi
