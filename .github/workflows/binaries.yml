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
        include:
          - { host: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { host: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { host: macos-14, target: aarch64-apple-darwin }
          - { host: windows-2022, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.host }}
    defaults:
      run: { shell: bash }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup update stable
      - run: npm ci --ignore-scripts
      - run: npm run build:native -- --target ${{ matrix.target }}
      - run: npm run build:ts
      - run: npx ava __test__/planning/solve.test.js __test__/planning/recommend.test.js __test__/native/boundary.test.js
      - uses: actions/upload-artifact@v4
        with:
          name: bindings-${{ matrix.target }}
          path: triprec.*.node
          if-no-files-found: error

  packages:
    needs: build
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v4
        with: { path: artifacts }
      # package.json declares only the platforms that have been run; here, all that just passed.
      - run: npm pkg set --json "napi.targets=$(ls artifacts | sed 's/^bindings-//' | jq -Rnc '[inputs]')"
      - run: npx napi create-npm-dirs && npx napi artifacts
      - run: for platform in npm/*/; do cp -r LICENSE licenses "$platform" && npm pkg set 'files[]=licenses' --prefix "$platform"; done
      - uses: actions/upload-artifact@v4
        with: { name: platform-packages, path: npm }
