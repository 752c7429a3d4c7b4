#!/usr/bin/env bash
# Puts the programs of OSRM and Valhalla, with pynigiri and holidays, in target/routers, where the tests look for them.
set -euo pipefail
cd "$(dirname "$0")/.."

# The wheels ask for Python 3.12, but the programs in them are native and run without it.
python3 -m venv target/routers/pip
target/routers/pip/bin/pip install --quiet --disable-pip-version-check --upgrade --no-deps --no-compile \
  --only-binary :all: --python-version 3.12 --target target/routers \
  osrm-bindings==26.10.0 pyvalhalla==3.9.1
target/routers/pip/bin/pip install --quiet --disable-pip-version-check --only-binary :all: pynigiri==0.1.5 holidays==0.111
