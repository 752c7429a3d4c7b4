"""Calls every route through the client that scripts/check-service.sh has generated."""

import json
import os
from xml.etree import ElementTree

from client import Client, models
from client.api.default import (
    check_health,
    describe_city,
    draw_map,
    export_schedule,
    export_trip,
    find_places,
    list_cities,
    read_metrics,
    recommend,
    schedule,
)
from prometheus_client.parser import text_string_to_metric_families

client = Client(os.environ["TRIPREC_ADDRESS"], raise_on_unexpected_status=True)
assert [city.name for city in list_cities.sync(client=client)] == ["monaco", "porto", "rome"]
assert check_health.sync(client=client).cities == 3
assert describe_city.sync(client=client, city="porto").time_zone == "Europe/Lisbon"

box = [7.41, 43.72, 7.44, 43.75]
street_map = draw_map.sync(client=client, bbox=box)
assert {"water", "road"} <= {feature.properties.layer.value for feature in street_map.features}
assert len(street_map.features[0].geometry.coordinates[0][0]) == 2
first, second, third = find_places.sync(client=client, bbox=box, limit=3)

frame = {"start": first.id, "budget_minutes": 400, "start_time": "2025-06-10T09:00"}
query = models.Query(**frame, must_visit=[second.id], days=2)
trip = recommend.sync(client=client, body=query)
assert second.id in [stop.id for stop in trip.stops] and trip.stops[-1].day == 2
own = models.ScheduleQuery(**frame, stops=[third.id, second.id])
assert [stop.id for stop in schedule.sync(client=client, body=own).stops] == [first.id, third.id, second.id]
by_day = models.ScheduleQuery(**frame, days=2, stops=[[third.id], [second.id]])
assert schedule.sync(client=client, body=by_day).stops[-1].day == 2
refusal = recommend.sync(client=client, city="rome", body=models.Query(start="Panteon", budget_minutes=60))
assert (refusal.code.value, refusal.suggestions) == ("UNKNOWN_PLACE", ["Pantheon"])

files = {
    own.value: export_trip.sync(client=client, body=query, format_=own) for own in models.ExportTripFormat
}
assert ElementTree.fromstring(files["gpx"]).tag.endswith("gpx")
assert json.loads(files["geojson"])["type"] == "FeatureCollection"
assert all(isinstance(file, str) and len(file) > 500 for file in files.values())
calendar = export_schedule.sync(client=client, body=own, format_=models.ExportScheduleFormat.ICS)
assert calendar.count("BEGIN:VEVENT") == 3

families = {own.name: own.samples for own in text_string_to_metric_families(read_metrics.sync(client=client))}
counts = {tuple(sample.labels.values()): sample.value for sample in families["triprec_requests"]}
assert counts["/trips/export", "monaco", "200"] == len(files)
print("The generated Python client works.")
