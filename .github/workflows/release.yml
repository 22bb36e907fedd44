# Publishes a release when a version tag, such as v0.1.0, is pushed. The logic is in .ci/release.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          - { name: linux, runner: ubuntu-latest, make: archive x86_64-unknown-linux-gnu }
          - { name: macos-arm, runner: macos-latest, make: archive aarch64-apple-darwin }
          - { name: macos-intel, runner: macos-15-intel, make: archive x86_64-apple-darwin }
          - { name: windows, runner: windows-latest, make: archive x86_64-pc-windows-msvc }
          - { name: page, runner: ubuntu-latest, make: page }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      - run: .ci/release tag "$GITHUB_REF_NAME"
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - run: .ci/licenses --check
        if: matrix.name == 'linux'
      - run: .ci/release ${{ matrix.make }}
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.name }}
          path: target/dist/*
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          path: target/dist
          merge-multiple: true
      - run: .ci/release checksums
      - run: gh release create "$GITHUB_REF_NAME" target/dist/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
