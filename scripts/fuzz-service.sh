#!/usr/bin/env bash
# Has schemathesis send requests made from the OpenAPI document to `triprec serve` on loopback. It fails on any 5xx,
# and on an answer that the document does not describe. Takes a model, by default the demo's, and a number of examples.
set -euo pipefail
cd "$(dirname "$0")/.."
model=${1:-}
examples=${2:-100}

python3 -m venv target/schemathesis
target/schemathesis/bin/pip install --quiet --disable-pip-version-check schemathesis==4.32.5

folder=$(mktemp -d)
if [ -n "$model" ]; then command=(serve --model "$model"); else command=(demo --serve); fi
node dist/cli/main.js "${command[@]}" --port 0 >"$folder/address" &
service=$!
trap 'kill $service; rm -rf "$folder"' EXIT
until grep -q Listening "$folder/address"; do
  kill -0 $service
  sleep 0.2
done
address=$(grep -o 'http.*' "$folder/address")

# Random text is never a place, so most of the queries get real ones; see the hooks.
root=$PWD
cd "$folder"
PYTHONDONTWRITEBYTECODE=1 TRIPREC_ADDRESS=$address SCHEMATHESIS_HOOKS=$root/scripts/fuzz_hooks.py NO_PROXY=127.0.0.1 \
  "$root/target/schemathesis/bin/schemathesis" run "$address/openapi.json" --seed 1 --max-examples "$examples" \
  --phases examples,coverage,fuzzing --workers 1 --request-timeout 30 --suppress-health-check all \
  --checks not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,unsupported_method
