#!/bin/sh
# Builds the addon for the Rust target that is given, which must be this system's, and tries it.
# In the images of .github/workflows/binaries.yml it first installs the tools.
set -eu
target=$1

case $target in
*-musl)
  apk add --no-cache build-base curl
  # An addon is a shared library, which musl's default of static linking rules out.
  export RUSTFLAGS='-C target-feature=-crt-static'
  ;;
*-linux-gnu)
  command -v node >/dev/null || dnf module install -y nodejs:22
  ;;
esac
if ! command -v cargo >/dev/null; then
  curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
  PATH=$HOME/.cargo/bin:$PATH
fi

npm ci --ignore-scripts
npm run build:native -- --target "$target"
npm run build:ts
npm run build:notices
npx ava __test__/planning/solve.test.js __test__/planning/recommend.test.js __test__/native/boundary.test.js
