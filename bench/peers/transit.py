"""Earliest arrivals by pynigiri, MOTIS's router, on a copy of some feeds that both routers read alike.

Reads {feeds, folder, date, timeZone, count} as JSON, writes the copy into the folder, and prints the queries
with their arrivals, and the time that they took. The copy puts the routers on equal terms:

- pynigiri has whole minutes, so times are rounded up to them.
- Each router makes up walks between stops in its own way, so the copy lists every change, in whole minutes.
  It has no stations, and what the feeds say of one is said of each of its stops.
- pynigiri joins walks end to end, and makes none quicker than a change at either of its stops. The list is
  made so that neither alters it.
- pynigiri may end a journey with a change on foot, so the destinations are moved away from other stops.
- pynigiri lets a traveller stay aboard from one trip of a block to the next, so the copy has no blocks.
"""

import csv
import io
import json
import math
import random
import sys
import time
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pynigiri

Row = dict[str, str]

DESTINATIONS = 100
CHANGE_MINUTES = 2
LONGEST_CHANGE = 8
# Under 4 km/h, and LONGEST_CHANGE covers the 400 m within which triprec would make up a walk.
METRES_A_MINUTE = 55
COLUMNS = {
    "stops": "stop_id stop_name stop_lat stop_lon",
    "routes": "route_id route_short_name route_type",
    "trips": "trip_id route_id service_id",
    "calendar": "service_id monday tuesday wednesday thursday friday saturday sunday start_date end_date",
    "calendar_dates": "service_id date exception_type",
    "stop_times": "trip_id stop_id stop_sequence arrival_time departure_time pickup_type drop_off_type",
}


def rows_of(feeds: list[str], table: str) -> Iterator[Row]:
    for index, path in enumerate(feeds):
        with zipfile.ZipFile(path) as feed:
            if f"{table}.txt" not in feed.namelist():
                continue
            reader = csv.reader(io.TextIOWrapper(feed.open(f"{table}.txt"), "utf-8-sig"))
            header = next(reader)
            ids = [key for key in header if key.endswith("_id") or key == "parent_station"]
            for cells in reader:
                row = dict(zip(header, cells, strict=False))
                for key in ids:
                    row[key] = row[key] and f"{index}:{row[key]}"
                yield row


def write(folder: Path, table: str, columns: list[str], rows: Iterable[Row]) -> None:
    with open(folder / f"{table}.txt", "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows([row.get(column, "").strip() for column in columns] for row in rows)


def in_whole_minutes(row: Row) -> Row:
    for key in ("arrival_time", "departure_time"):
        if not row[key].endswith(":00"):
            hours, minutes, _ = row[key].split(":")
            row[key] = "{:02}:{:02}:00".format(*divmod(int(hours) * 60 + int(minutes) + 1, 60))
    return row


def changes_among(stops: list[Row], feeds: list[str]) -> dict[tuple[str, str], int]:
    def flat(stop: Row) -> tuple[float, float]:
        lat = float(stop["stop_lat"])
        return float(stop["stop_lon"]) * 111_195 * math.cos(
            math.radians(float(stops[0]["stop_lat"]))
        ), lat * 111_195

    points = [(stop["stop_id"], flat(stop)) for stop in stops]
    minutes = {}
    for first, here in points:
        for second, there in points:
            if (walk := math.dist(here, there) / METRES_A_MINUTE) <= LONGEST_CHANGE:
                minutes[first, second] = max(CHANGE_MINUTES, math.ceil(walk))
    members = {}
    for stop in stops:
        members.setdefault(stop.get("parent_station") or stop["stop_id"], []).append(stop["stop_id"])
    for row in rows_of(feeds, "transfers"):
        for first in members.get(row["from_stop_id"], []):
            for second in members.get(row["to_stop_id"], []):
                if (first, second) in minutes:
                    listed = min(math.ceil(int(row["min_transfer_time"]) / 60), 2 * CHANGE_MINUTES)
                    minutes[first, second] = max(minutes[first, second], listed)
    return {
        (first, second): max(own, minutes[first, first], minutes[second, second])
        for (first, second), own in minutes.items()
    }


def copy(feeds: list[str], folder: Path, zone: str, generator: random.Random) -> tuple[list[str], list[str]]:
    """Gives the ids of the stops, and of those that are destinations."""
    stops = [row for row in rows_of(feeds, "stops") if row.get("location_type", "") in ("", "0")]
    destinations, north = (
        generator.sample(stops, DESTINATIONS),
        max(float(stop["stop_lat"]) for stop in stops),
    )
    for index, stop in enumerate(destinations):
        stop["stop_lat"] = str(north + 0.01 * (index + 1))
    for table, columns in COLUMNS.items():
        rows = stops if table == "stops" else rows_of(feeds, table)
        write(folder, table, columns.split(), map(in_whole_minutes, rows) if table == "stop_times" else rows)
    (folder / "agency.txt").write_text(
        f"agency_name,agency_url,agency_timezone\nCopy,https://example.com,{zone}\n"
    )
    lines = ["from_stop_id,to_stop_id,transfer_type,min_transfer_time"]
    for (first, second), minutes in changes_among(stops, feeds).items():
        lines.append(f"{first},{second},2,{60 * minutes}")
    (folder / "transfers.txt").write_text("\n".join(lines) + "\n")
    return [stop["stop_id"] for stop in stops], [stop["stop_id"] for stop in destinations]


def as_query(timetable: pynigiri.Timetable, query: dict) -> pynigiri.Query:
    own = pynigiri.Query()
    own.start_time = query["time"] // 60
    own.start = [pynigiri.Offset(timetable.find_location(query["from"]), 0, 0)]
    own.destination = [pynigiri.Offset(timetable.find_location(query["to"]), 0, 0)]
    own.start_match_mode = own.dest_match_mode = pynigiri.LocationMatchMode.EXACT
    own.use_start_footpaths = False
    own.max_transfers = 7
    own.max_travel_time = 359
    return own


def main() -> None:
    task = json.load(sys.stdin)
    folder, generator = Path(task["folder"]), random.Random(1)
    stops, destinations = copy(task["feeds"], folder, task["timeZone"], generator)
    midnight = datetime.fromisoformat(task["date"]).replace(tzinfo=ZoneInfo(task["timeZone"]))
    queries = []
    while len(queries) < task["count"]:
        ends = {"from": generator.choice(stops), "to": generator.choice(destinations)}
        if ends["from"] != ends["to"]:
            queries.append({**ends, "time": int(midnight.timestamp()) + 60 * generator.randrange(1440)})

    config, options = pynigiri.LoaderConfig(), pynigiri.FinalizeOptions()
    config.link_stop_distance, options.adjust_footpaths = 0, False
    options.max_footpath_length = LONGEST_CHANGE + 1
    options.merge_dupes_intra_src = options.merge_dupes_inter_src = False
    dates = [str((midnight + timedelta(days)).date()) for days in (-2, 3)]
    timetable = pynigiri.load_timetable(
        [pynigiri.TimetableSource("copy", str(folder), config)], *dates, options
    )
    prepared, runs = [as_query(timetable, query) for query in queries], []
    for _ in range(task.get("runs", 1)):
        began = time.perf_counter()
        answers = [pynigiri.route(timetable, query) for query in prepared]
        runs.append(1000 * (time.perf_counter() - began) / len(queries))
    for query, journeys in zip(queries, answers, strict=True):
        query["arrival"] = min((60 * journey.legs[-1].arr_time for journey in journeys), default=None)
    print(json.dumps({"queries": queries, "ms": min(runs)}))


main()
