name: Dash conformance
description: Runs the Dash conformance suite on an implementation, and writes the result to the job summary

inputs:
  impl:
    description: The command that runs a program file. Give this or `worker`.
  worker:
    description: The command of an implementation that stays running. Give this or `impl`.
  baseline:
    description: A file of known failures
  args:
    description: More options and filters for dash-conform, split at blanks. Quotes group words, and nothing is expanded.
  working-directory:
    description: Where to run dash-conform
    default: .
  version:
    description: The tag of the release to use. By default, the version of this action's own commit.
  archive:
    description: A release's archive on the runner, to use in place of a download
  sha256:
    description: The checksum that the archive must have. By default, the one in the .sha256 file beside it.

# Inputs reach the scripts through the environment, so that none is ever read as shell text.
runs:
  using: composite
  steps:
    - name: Install dash-conform
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/packaging/action/install.sh"
      env:
        DASH_ACTION_REPOSITORY: ${{ github.action_repository }}
        DASH_ACTION_VERSION: ${{ inputs.version }}
        DASH_ACTION_ARCHIVE: ${{ inputs.archive }}
        DASH_ACTION_SHA256: ${{ inputs.sha256 }}
    - name: Run the suite
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/packaging/action/run.sh"
      env:
        DASH_ACTION_IMPL: ${{ inputs.impl }}
        DASH_ACTION_WORKER: ${{ inputs.worker }}
        DASH_ACTION_BASELINE: ${{ inputs.baseline }}
        DASH_ACTION_ARGS: ${{ inputs.args }}
