#!/usr/bin/env bash
# The action's second step: runs the suite, adds its report to the job summary, and exits as dash-conform did.
set -euo pipefail
# shellcheck source=packaging/common.sh
source "$(dirname "$0")/../common.sh"

# With neither, dash-conform would check its own reference, and the job would be green for nothing.
case ${DASH_ACTION_IMPL:+impl}${DASH_ACTION_WORKER:+worker} in
    impl) options=("--impl=$DASH_ACTION_IMPL") ;;
    worker) options=("--worker=$DASH_ACTION_WORKER") ;;
    *) give_up "give exactly one of the inputs 'impl' and 'worker'" ;;
esac
[[ -z $DASH_ACTION_BASELINE ]] || options+=("--baseline=$DASH_ACTION_BASELINE")

scratch=$(mktemp -d "$RUNNER_TEMP/dash-conform.XXXXXX")
options+=("--markdown=$scratch/summary.md")
if [[ $DASH_ACTION_ARGS == *[![:space:]]* ]]; then
    # xargs understands quotes, and unlike a shell it runs and expands nothing.
    printf '%s\n' "$DASH_ACTION_ARGS" | xargs printf '%s\0' >"$scratch/args" || give_up "could not split the input 'args'"
    while IFS= read -r -d '' word; do options+=("$word"); done <"$scratch/args"
fi

status=0
dash-conform "${options[@]}" || status=$?
if [[ -f $scratch/summary.md ]]; then
    cat "$scratch/summary.md"
else
    echo "**dash-conform made no report** (exit status $status). The step's log says why."
fi >>"$GITHUB_STEP_SUMMARY"
[[ -f $scratch/summary.md || $status != 0 ]] || give_up "dash-conform ran no cases: check the input 'args'"
exit "$status"
