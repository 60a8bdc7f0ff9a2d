# Builds a wheel and an archive for each platform. For a tag, it puts them in a draft release.
name: Release

on:
  push:
    tags: ["v*"]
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
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
        with: { persist-credentials: false }
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: stable
          manylinux: "2014"
          args: --release --out wheels
      - name: Make the archive
        id: files
        run: |
          name=vdl-basic-$TARGET
          mkdir dist "$name"
          cp wheels/*.whl dist
          cp README.md LICENSE-APACHE LICENSE-MIT "$name"
          if [ "$RUNNER_OS" = Windows ]; then
            cp "target/$TARGET/release/vdl-basic.exe" "$name"
            7z a "dist/$name.zip" "$name"
          else
            cp "target/$TARGET/release/vdl-basic" "$name"
            tar -czf "dist/$name.tar.gz" "$name"
          fi
          echo "wheel=$(ls dist/*.whl)" >> "$GITHUB_OUTPUT"
      - name: Install the wheel, and have it check itself
        uses: ./
        with:
          wheel: ${{ steps.files.outputs.wheel }}
          impl: vdl-basic run {}
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$(vdl-basic --version)" = "vdl-basic ${GITHUB_REF_NAME#v}"
      - uses: actions/upload-artifact@v6
        with: { name: "${{ matrix.target }}", path: dist }

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with: { path: dist, merge-multiple: true }
      - run: sha256sum -- * > ../SHA256SUMS
        working-directory: dist
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/* SHA256SUMS
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
