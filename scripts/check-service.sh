#!/usr/bin/env bash
# Tries `triprec serve` on loopback with three cities, through its OpenAPI document alone. Generated clients in Python
# and TypeScript call every route. Then schemathesis sends requests that it makes up, and fails on any 5xx, and on an
# answer that the document does not describe. Takes the number of its examples for each route.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
examples=${1:-100}
data=${TRIPREC_DATA:-../shared/data}
if [ ! -d "$data" ]; then
  echo "Skipped: the public data is not at $data." >&2
  [ -z "${TRIPREC_REQUIRE_DATA:-}" ]
  exit
fi

tools=$root/target/service-tools
python3 -m venv "$tools"
"$tools/bin/pip" install --quiet --disable-pip-version-check \
  schemathesis==4.32.5 openapi-python-client==0.29.1 prometheus-client==0.27.0
# The generator needs an older TypeScript than the project has.
npm install --silent --prefix "$tools" --ignore-scripts openapi-typescript@7.13.0 openapi-fetch@0.17.0 typescript@5.9.3
export PATH=$tools/bin:$PATH PYTHONDONTWRITEBYTECODE=1 NO_PROXY=127.0.0.1

folder=$(mktemp -d)
trap 'kill ${service:-}; rm -rf "$folder"' EXIT
train() { node dist/cli/main.js train "${@:2}" --out "$folder/$1.triprec" >/dev/null 2>&1; }
train rome --checkins examples/rome/checkins.csv --pois examples/rome/places.csv --gtfs examples/rome/gtfs
train monaco --osm "$data/osm/monaco.osm.pbf"
train porto --osm "$data/osm/porto.osm.pbf"
node dist/cli/main.js serve --model "$folder" --port 0 >"$folder/address" &
service=$!
until grep -qs Listening "$folder/address"; do
  kill -0 $service
  sleep 0.2
done
TRIPREC_ADDRESS=$(grep -o 'http.*' "$folder/address")
export TRIPREC_ADDRESS
cd "$folder"

openapi-python-client generate --url "$TRIPREC_ADDRESS/openapi.json" --meta none --output-path client --fail-on-warning
PYTHONPATH=. python "$root/__test__/clients/python_client.py"

ln -s "$tools/node_modules" .
cp "$root/__test__/clients/typescript-client.mts" .
node_modules/.bin/openapi-typescript "$TRIPREC_ADDRESS/openapi.json" --output schema.d.mts
node_modules/.bin/tsc --strict --skipLibCheck --module nodenext --target es2022 --types node \
  --typeRoots "$root/node_modules/@types" typescript-client.mts
node typescript-client.mjs

# Random text is never a place, so most of the requests get real ones; see the hooks.
SCHEMATHESIS_HOOKS=$root/scripts/fuzz_hooks.py schemathesis run "$TRIPREC_ADDRESS/openapi.json" \
  --url "$TRIPREC_ADDRESS" --seed 1 --max-examples "$examples" \
  --phases examples,coverage,fuzzing --workers 1 --request-timeout 30 --suppress-health-check all \
  --checks not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance,unsupported_method
