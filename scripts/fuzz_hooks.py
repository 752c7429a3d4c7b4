"""Puts real cities, places, categories and times into most of the requests that schemathesis makes up."""

import json
import os
import urllib.request
import zlib

import schemathesis

Json = dict | list | str | float | bool | None


def fetch(path: str) -> Json:
    with urllib.request.urlopen(os.environ["TRIPREC_ADDRESS"] + path) as response:
        return json.load(response)


CITIES = {city["name"]: city for city in fetch("/cities")}
TIMES = ["2025-06-14T09:30", "2025-06-14T14:00", "2025-10-26T01:30", "8999-12-31T23:59"]
PLACE_KEYS = "start end place stops mustVisit avoid history visited whyNot stays".split()
# The keys of these objects are places or categories.
KEYED = ["stays", "maxPerCategory"]
CHOICES = {
    city: {
        **dict.fromkeys(PLACE_KEYS, [place["id"] for place in fetch(f"/places?limit=30&city={city}")]),
        **dict.fromkeys(
            ["interests", "category", "maxPerCategory"], fetch(f"/city?city={city}")["categories"]
        ),
        **dict.fromkeys(["startTime", "time"], TIMES),
        "timeZone": ["UTC", "Pacific/Kiritimati"],
        "language": ["en", "pt-BR"],
    }
    for city in CITIES
}


def pick(choices: list[str], value: Json) -> str:
    return choices[zlib.crc32(ascii(value).encode()) % len(choices)]


def made_real(value: Json, key: str, choices: dict[str, list[str]]) -> Json:
    if isinstance(value, str) and key in choices:
        return pick(choices[key], value)
    if isinstance(value, list):
        return [made_real(item, key, choices) for item in value]
    if isinstance(value, dict) and key in KEYED:
        return {pick(choices[key], name): item for name, item in value.items()}
    if isinstance(value, dict):
        return {name: made_real(item, name, choices) for name, item in value.items()}
    return value


@schemathesis.hook
def map_case(context: schemathesis.HookContext, case: schemathesis.Case) -> schemathesis.Case:
    city = pick([*CITIES, ""], [case.query, case.body if isinstance(case.body, dict) else None])
    if not city:
        return case
    case.query = made_real(dict(case.query or {}), "", CHOICES[city])
    if "city" in case.query or case.path == "/city":
        case.query["city"] = city
    if "bbox" in case.query:
        lat, lon, reach = (
            CITIES[city]["lat"],
            CITIES[city]["lon"],
            float(pick(["1e-6", "0.01", "1"], case.query)),
        )
        case.query["bbox"] = f"{lon - reach},{lat - reach},{lon + reach},{lat + reach}"
    if isinstance(case.body, dict):
        case.body = {"budgetMinutes": 300, "startTime": TIMES[0], **made_real(case.body, "", CHOICES[city])}
    return case
