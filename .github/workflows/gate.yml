name: Gate

on:
  pull_request:
    # `edited` includes a change of the base branch.
    types: [opened, synchronize, reopened, edited]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          # The branch itself rather than a trial merge, so that annotations land on the author's lines.
          ref: ${{ github.event.pull_request.head.sha }}
          # The merge base may be any number of commits back.
          fetch-depth: 0
          persist-credentials: false
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - uses: Swatinem/rust-cache@v2
      - run: bash .ci/gate "origin/$GITHUB_BASE_REF"
