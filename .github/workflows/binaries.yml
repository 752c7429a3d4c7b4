# Builds the addon for each platform, tries it there, and packs the root package and each platform's.
# It publishes nothing. docs/deployment.md says which platforms have been run.
name: binaries

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # An addon needs the glibc that it was built on, so Linux builds in an image with Node's own floor, 2.28.
        include:
          - {
              host: ubuntu-24.04,
              target: x86_64-unknown-linux-gnu,
              image: quay.io/pypa/manylinux_2_28_x86_64,
            }
          - {
              host: ubuntu-24.04-arm,
              target: aarch64-unknown-linux-gnu,
              image: quay.io/pypa/manylinux_2_28_aarch64,
            }
          - { host: ubuntu-24.04, target: x86_64-unknown-linux-musl, image: 'node:22-alpine' }
          - { host: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, image: 'node:22-alpine' }
          - { host: macos-15, target: aarch64-apple-darwin }
          - { host: windows-2022, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.host }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - if: matrix.image
        run: docker run --rm -v "$PWD:/source" -w /source ${{ matrix.image }} sh scripts/build-binary.sh ${{ matrix.target }}
      - if: '!matrix.image'
        uses: actions/setup-node@v4
        with: { node-version: 22 }
      - if: '!matrix.image'
        run: rustup update stable && sh scripts/build-binary.sh ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: bindings-${{ matrix.target }}
          path: |
            triprec.*.node
            licenses/THIRD-PARTY.txt
          if-no-files-found: error

  packages:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v4
        with: { path: artifacts }
      # The root package's notices cover the libraries that its pages embed, which every platform's have.
      - run: npm run build:ts && cp artifacts/bindings-x86_64-unknown-linux-gnu/licenses/THIRD-PARTY.txt licenses
      - run: npm run packages -- artifacts/*
      - uses: actions/upload-artifact@v4
        with: { name: packages, path: packages, if-no-files-found: error }

  # In an image that has no compiler.
  install:
    needs: packages
    runs-on: ubuntu-24.04
    container: node:22-slim
    steps:
      - uses: actions/download-artifact@v4
        with: { name: packages }
      - run: npm init --yes && npm install ./triprec-[0-9]*.tgz ./triprec-linux-x64-gnu-*.tgz
      - run: node_modules/.bin/triprec demo --solver ilp
