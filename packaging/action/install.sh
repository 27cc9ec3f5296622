#!/usr/bin/env bash
# The action's first step: gets an archive, verifies it, and puts its commands on the PATH of later steps.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../common.sh"

lower_case() { tr '[:upper:]' '[:lower:]'; }

download() {
    curl --fail --silent --show-error --location --globoff --retry 3 "$1" >"$2" || give_up "could not download $1"
}

folder=$(mktemp -d "$RUNNER_TEMP/dash-conform.XXXXXX")
archive=$DASH_ACTION_ARCHIVE
expected=$DASH_ACTION_SHA256
if [[ -z $archive ]]; then
    [[ -n $DASH_ACTION_REPOSITORY ]] || give_up "a local copy of this action has no releases; give it the input 'archive'"
    tag=${DASH_ACTION_VERSION:-v$(project_version)}
    # The tag becomes part of an address, where it must not lead to another repository.
    [[ $tag =~ ^[[:alnum:]][[:alnum:].+_-]*$ ]] || give_up "'version' must be a release's tag, such as v$(project_version)"
    name=$(echo "dash-conform-$RUNNER_OS-$RUNNER_ARCH.tar.gz" | lower_case)
    address=$GITHUB_SERVER_URL/$DASH_ACTION_REPOSITORY/releases/download/$tag/$name
    archive=$folder/$name
    download "$address" "$archive"
    [[ -n $expected ]] || download "$address.sha256" "$archive.sha256"
fi

[[ -f $archive ]] || give_up "there is no archive at $archive"
if [[ -z $expected ]]; then
    [[ -f $archive.sha256 ]] || give_up "there is no checksum at $archive.sha256; put it there, or give the input 'sha256'"
    expected=$(cut -c 1-64 <"$archive.sha256")
fi
actual=$(sha256 <"$archive")
[[ $actual == "$(echo "$expected" | lower_case)" ]] || give_up "the checksum of $archive is $actual, not $expected"

# GNU tar would take the drive in a Windows path for a host, so it is given no path.
(cd "$folder" && tar -xzf - --strip-components 1) <"$archive"
"$folder/dash-conform" --version || give_up "$archive has no dash-conform that runs on $RUNNER_OS $RUNNER_ARCH"
if [[ $RUNNER_OS == Windows ]]; then cygpath --windows "$folder"; else echo "$folder"; fi >>"$GITHUB_PATH"
