name: Release

on:
  push:
    tags: ["v[0-9]*"]
  # A rehearsal: it builds and tries everything, and makes no release.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Linked statically with musl, so that the age of a distribution's C library does not matter.
          - { platform: linux-x64, os: ubuntu-latest, target: x86_64-unknown-linux-musl }
          - { platform: linux-arm64, os: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { platform: macos-x64, os: macos-15-intel, target: x86_64-apple-darwin }
          - { platform: macos-arm64, os: macos-latest, target: aarch64-apple-darwin }
          - { platform: windows-x64, os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      TARGET: ${{ matrix.target }}
      # Spares users the Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Check that the tag is the version, by which the action finds its release
        if: github.event_name == 'push'
        run: |
          source packaging/common.sh
          [[ $GITHUB_REF_NAME == "v$(project_version)" ]] || give_up "the tag must be v$(project_version), as in Cargo.toml"
      - run: rustup toolchain install stable --profile minimal --target "$TARGET" && rustup default stable
      - run: bash scripts/package.sh "$TARGET"
      - run: bash scripts/try-installs.sh packages
      - uses: ./
        with:
          archive: target/dist/dash-conform-${{ matrix.platform }}.tar.gz
          impl: dash-ref
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          # The npm package that names the platforms is packed again, once they are all there.
          path: |
            target/dist/*
            !target/dist/dash-conform-[0-9]*.tgz
          if-no-files-found: error

  release:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          path: target/dist
          merge-multiple: true
      - run: bash packaging/npm/pack.sh
      - name: Attach the files to the tag's release
        if: github.event_name == 'push'
        env:
          GH_TOKEN: ${{ github.token }}
        # A release that was made on GitHub's pages is there already.
        run: |
          if gh release view "$GITHUB_REF_NAME" >/dev/null; then
            gh release upload "$GITHUB_REF_NAME" target/dist/*
          else
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes target/dist/*
          fi
