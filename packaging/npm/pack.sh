#!/usr/bin/env bash
# Packs the launchers and the adapter as the npm package dash-conform, for the platforms' tarballs in target/dist/.
#
# It depends on those as files beside it. A version in their place would send npm to a public registry, where anyone
# could own the name; and naming a file that is not there would break `npm ci`.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../common.sh"
cd "$repository"

version=$(project_version)
fields=("version=$version")
for path in target/dist/dash-conform-*-"$version".tgz; do
    [[ -f $path ]] || give_up "target/dist/ has no platform's tarball; run scripts/package.sh"
    tarball=${path##*/}
    fields+=("optionalDependencies.${tarball%"-$version.tgz"}=file:$tarball")
done

package=target/staging/npm-launchers
rm -rf "$package"
mkdir -p "$package"
cp -R packaging/npm/{package.json,bin} adapters/javascript/adapter.{mjs,d.mts} "$package/"
cat packaging/README.md packaging/npm/readme-end.md >"$package/README.md"
cd "$package"
npm pkg set "${fields[@]}"
npm pack --loglevel error --pack-destination "$repository/target/dist" >/dev/null
