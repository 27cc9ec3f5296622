#!/usr/bin/env bash
# Builds for Windows, and under Wine runs the whole suite and then `cargo test`. Arguments go to `cargo test`.
# docs/systems.md says what to install.
set -euo pipefail
cd "$(dirname "$0")/.."

target=x86_64-pc-windows-gnu
compiler=x86_64-w64-mingw32-gcc
for tool in wine wineserver $compiler; do
    command -v "$tool" >/dev/null || { echo "wine.sh: $tool is missing; see docs/systems.md" >&2; exit 2; }
done

cargo=(cargo)
if ! rustup target add $target; then
    if [ ! -x /usr/bin/cargo ] || [ ! -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
        echo "wine.sh: rustup cannot add $target, and Debian's Rust or its source is missing; see docs/systems.md" >&2
        exit 2
    fi
    echo "wine.sh: building the standard library with Debian's compiler" >&2
    export RUSTC=/usr/bin/rustc RUSTDOC=/usr/bin/rustdoc RUSTC_BOOTSTRAP=1
    cargo=(/usr/bin/cargo "-Zbuild-std=std,panic_abort")
fi
"${cargo[@]}" build --locked --target $target -p dash-ref -p dash-conform

folder=$(realpath "${CARGO_TARGET_DIR:-target}")
built=$folder/$target/debug
export WINEPREFIX=${WINEPREFIX:-$folder/wine} WINEDEBUG=-all CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
# No dialog may wait for a click: Wine's offers of Mono and Gecko, or its debugger after a crash.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe='
# Names beyond ASCII need a UTF-8 locale.
export LC_ALL=C.UTF-8
wine wineboot --init </dev/null

# Rust's standard library gets its random numbers from a library that Wine 8 lacks.
library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
[ -e "$library" ] || $compiler -shared -o "$library" scripts/wine-random.c -ladvapi32

# Wine is slow with files, and one case enters a folder thousands of times.
(cd "$built" && wine dash-conform.exe --impl '.\dash-ref.exe' --timeout 120 </dev/null)

# The cases have just run. Only they and the doc tests have a slash in their names.
skips=(--skip /)
# Wine has no git.exe.
for name in since:: revisions:: noise:: versions:: five_suites_of_markdown retired::only_a_name retired::a_name_may; do
    skips+=(--skip "$name")
done
"${cargo[@]}" test --locked --target $target --no-fail-fast "$@" -- "${skips[@]}" </dev/null
