#!/usr/bin/env bash
# Runs the steps of action.yml against the archive that scripts/package.sh made. Needs Python 3.11.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../packaging/common.sh"
cd "$repository"

compgen -G 'target/dist/*.tar.gz' >/dev/null || give_up "target/dist/ has no archive; run scripts/package.sh"
tools=$(python_environment "$repository/target/python-tools")
"$tools/pip" install --quiet --disable-pip-version-check --constraint .ci/requirements.txt PyYAML
"$tools/python" scripts/try_action.py
