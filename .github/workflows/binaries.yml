# Builds the addon for each platform, tries it there, and gathers napi-rs's per-platform packages.
# It publishes nothing. docs/development.md says which platforms have been run.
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
      # package.json declares only the platforms that have been run; here, all that just passed.
      - run: npm pkg set --json "napi.targets=$(ls artifacts | sed 's/^bindings-//' | jq -Rnc '[inputs]')"
      - run: npx napi create-npm-dirs && npx napi artifacts
      # Each platform links other crates, and so has its own notices.
      - run: |
          for addon in artifacts/*/triprec.*.node; do
            platform=npm/$(basename "$addon" .node | cut -d. -f2)
            cp -r LICENSE licenses "$platform"
            cp "$(dirname "$addon")/licenses/THIRD-PARTY.txt" "$platform/licenses"
            npm pkg set 'files[]=licenses' --prefix "$platform"
          done
      - uses: actions/upload-artifact@v4
        with: { name: platform-packages, path: npm }
