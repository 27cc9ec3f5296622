# shellcheck shell=bash
# For the scripts that make, try and install packages. They also run under Git Bash, and macOS's bash 3.2.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

give_up() {
    echo "${0##*/}: $1" >&2
    exit 2
}

project_version() {
    sed -n '/^\[workspace.package\]/,/^\[/s/^version = "\(.*\)".*/\1/p' "$repository/Cargo.toml"
}

# Reads standard input, as both tools garble a line whose file name has a backslash.
sha256() {
    if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c 1-64
}

# Makes a Python environment unless it is there, and prints the folder of its commands.
python_environment() {
    local python=python3 commands=$1/bin
    if [[ ${OS:-} == Windows_NT ]]; then python=python commands=$1/Scripts; fi
    [[ -x $commands/pip ]] || "$python" -m venv "$1" >&2 || return
    echo "$commands"
}
