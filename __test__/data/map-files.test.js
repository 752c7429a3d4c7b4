// The files that travellers have: KML, KMZ, GPX and OpenStreetMap's XML.

import test from 'ava'
import { zipSync } from 'fflate'
import { loadDataset, train } from 'triprec'
import { temporary } from '../helpers/files.js'

async function placesIn(content) {
  const { places } = await train(await loadDataset({ pois: temporary(content) }))
  return places.map(({ name, kind, lat, lon }) => [name, kind, lat, lon]).sort()
}

const OSM = `<?xml version="1.0"?><osm version="0.6">
  <node id="1" lat="46.05" lon="14.5"/><node id="2" lat="46.05" lon="14.504"/>
  <node id="3" lat="46.0501" lon="14.5"><tag k="tourism" v="museum"/><tag k="name" v="Clock &amp; Bell"/></node>
  <node id="4" lat="46.0501" lon="14.504"><tag k="historic" v="castle"/><tag k="name" v="Grad"/></node>
  <way id="5"><nd ref="1"/><nd ref="2"/><tag k="highway" v="footway"/></way></osm>`

test('a layer of My Maps is a category, and a line is no place', async (t) => {
  const kml = `<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
    <Folder><name>Hôtels</name><Placemark><name><![CDATA[Bed & <b>]]></name><Point><coordinates>
      14.5,46.05,0</coordinates></Point></Placemark></Folder>
    <Folder><name>Day 1</name><Placemark><name>Clock Museum</name><Point><coordinates>14.51,46.06</coordinates></Point></Placemark>
    <Placemark><name>Walk</name><LineString><coordinates>14.5,46.05 14.51,46.06</coordinates></LineString></Placemark></Folder>
    </Document></kml>`
  for (const content of [
    kml,
    zipSync({ 'doc.kml': Buffer.from(kml), 'images/icon.png': Buffer.from('\x89PNG\0') }),
  ])
    t.deepEqual(await placesIn(content), [
      ['Bed & <b>', 'lodging', 46.05, 14.5],
      ['Clock Museum', 'museum', 46.06, 14.51],
    ])
})

test("a placemark's own category comes before its layer", async (t) => {
  const kml = `<kml ><Folder><name>Jour 1</name><Placemark><name>Ottavio</name><Point><coordinates>12.48,41.9</coordinates></Point>
    <ExtendedData><Data name="Catégorie"><value>Musée</value></Data></ExtendedData></Placemark></Folder></kml>`
  t.deepEqual(await placesIn(kml), [['Ottavio', 'museum', 41.9, 12.48]])
})

test('waypoints are places, and a track alone is refused', async (t) => {
  const track = '<trk><trkseg><trkpt lat="46" lon="14"/></trkseg></trk>'
  const waypoint =
    '<wpt lon="14.5" lat="46.05"><name>Fellside</name><sym>Campground</sym><type>user</type></wpt>'
  t.deepEqual(await placesIn(`<gpx version="1.1">${waypoint}${track}</gpx>`), [
    ['Fellside', 'lodging', 46.05, 14.5],
  ])
  await t.throwsAsync(placesIn(`<gpx version="1.1">${track}</gpx>`), {
    code: 'BAD_DATA',
    message: /no waypoints/,
  })
})

test('an .osm file is a place file or an extract', async (t) => {
  t.deepEqual(await placesIn(OSM), [
    ['Clock & Bell', 'museum', 46.0501, 14.5],
    ['Grad', 'sight', 46.0501, 14.504],
  ])
  const model = await train(await loadDataset({ osm: temporary(OSM, 'map.osm') }))
  t.deepEqual(model.places.map(({ id }) => id).sort(), ['node/3', 'node/4'])
})

test('XML that is cut short, very deep or has entities of its own is refused with its line', async (t) => {
  const entity =
    '<?xml version="1.0"?><!DOCTYPE kml [<!ENTITY a "aa">]><kml><Placemark><name>&a;</name></Placemark></kml>'
  for (const content of [OSM.slice(0, -20), `<kml >${'<Folder>'.repeat(10_000)}`, entity])
    await t.throwsAsync(placesIn(content), {
      code: 'BAD_FORMAT',
      message: /line \d+: the XML cannot be read/,
    })
})
