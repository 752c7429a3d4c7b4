"""Puts real places, categories and times into most of the queries that schemathesis makes up."""

import json
import os
import urllib.request
import zlib

import schemathesis

Json = dict | list | str | float | bool | None


def fetch(path: str) -> Json:
    with urllib.request.urlopen(os.environ["TRIPREC_ADDRESS"] + path) as response:
        return json.load(response)


PLACES = [place["id"] for place in fetch("/places?limit=30")]
CATEGORIES = fetch("/city")["categories"]
TIMES = ["2025-06-14T09:30", "2025-06-14T14:00", "2025-10-26T01:30", "8999-12-31T23:59"]
PLACE_KEYS = "start end place stops mustVisit avoid history visited whyNot".split()
CHOICES = {
    **dict.fromkeys(PLACE_KEYS, PLACES),
    **dict.fromkeys(["interests", "category"], CATEGORIES),
    **dict.fromkeys(["startTime", "time"], TIMES),
    "timeZone": ["UTC", "Pacific/Kiritimati"],
}
KEYS_OF = {"stays": PLACES, "maxPerCategory": CATEGORIES}


def pick(choices: list[str], text: str) -> str:
    return choices[zlib.crc32(ascii(text).encode()) % len(choices)]


def made_real(value: Json, key: str) -> Json:
    if isinstance(value, str) and key in CHOICES:
        return pick(CHOICES[key], value)
    if isinstance(value, list):
        return [made_real(item, key) for item in value]
    if isinstance(value, dict) and key in KEYS_OF:
        return {pick(KEYS_OF[key], name): item for name, item in value.items()}
    if isinstance(value, dict):
        return {name: made_real(item, name) for name, item in value.items()}
    return value


@schemathesis.hook
def map_body(context: schemathesis.HookContext, body: Json) -> Json:
    if not isinstance(body, dict) or pick(["real", "real", "real", "raw"], ascii(body)) == "raw":
        return body
    return {"budgetMinutes": 300, "startTime": TIMES[0], **made_real(body, "")}
