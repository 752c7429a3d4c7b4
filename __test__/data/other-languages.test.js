// Invented files in the shapes that open data has in other countries.

import test from 'ava'
import iconv from 'iconv-lite'
import { loadDataset, train } from 'triprec'
import { temporary } from '../helpers/files.js'

async function read(text, encoding = 'utf8') {
  const dataset = await loadDataset({ pois: temporary(iconv.encode(text, encoding), 'places.csv') })
  const round = (degrees) => Number(degrees.toFixed(3))
  const places = (await train(dataset)).places.map(({ name, kind, lat, lon }) => [
    name,
    [kind, round(lat), round(lon)],
  ])
  return { places: Object.fromEntries(places), codes: dataset.warnings.map(({ code }) => code) }
}

for (const [language, encoding, header, categories] of [
  [
    'French',
    'cp1252',
    "Nom de la commune;Nom officiel de l'équipement;Type d'équipement;Latitude (WGS84);Longitude (WGS84)",
    'Musées;Églises;Toilettes publiques',
  ],
  [
    'Spanish',
    'cp1252',
    'Nombre del municipio;Nombre del recurso;Tipo de recurso;Latitud;Longitud',
    'Museos;Iglesias y ermitas;Aparcamientos',
  ],
  [
    'Portuguese',
    'utf8',
    'Nome do bairro;Designação;Categoria;Latitude;Longitude',
    'Museus;Miradouros;Farmácias',
  ],
  [
    'Italian',
    'utf8',
    'Nome del comune;Denominazione;Tipologia;Latitudine;Longitudine',
    'Musei;Chiese;Parcheggi',
  ],
  [
    'German',
    'cp1252',
    'Name der Gemeinde;Objektname;Kategorie;Breitengrad;Längengrad',
    'Heimatmuseen;Kirchen;Apotheken',
  ],
  ['Japanese', 'shift_jis', '市区町村名;名称;分類;緯度;経度', '美術館;神社;駐車場'],
  ['Chinese', 'gb18030', '城市名称;景点名称;类别;纬度;经度', '博物馆;寺庙;停车场'],
  ['Chinese of Taiwan', 'big5', '縣市名稱;景點名稱;類別;緯度;經度', '博物館;廟宇;停車場'],
  ['Korean', 'cp949', '관리기관명;시설명;시설구분;위도;경도', '박물관;사찰;주차장'],
])
  test(`a file in ${language} needs no options`, async (t) => {
    const rows = categories
      .split(';')
      .map((category, at) => `Town ${at};${'ABC'[at]};${category};41,90${at};12,48${at}`)
    t.deepEqual((await read([header, ...rows].join('\r\n'), encoding)).places, {
      A: ['museum', 41.9, 12.48],
      B: ['sight', 41.901, 12.481],
      C: ['service', 41.902, 12.482],
    })
  })

test('an O is west in Spanish and east in German, and a length is no longitude', async (t) => {
  const cells = `"37°10'30"" N";"3°36'00"" O"`
  const spanish = await read(
    `Nombre;Longitud del sendero (km);Latitud (N);Longitud (O)\nMirador;2,1;${cells}`,
  )
  t.deepEqual(spanish.places, { Mirador: ['sight', 37.175, -3.6] })
  t.deepEqual((await read(`Bezeichnung;Breitengrad;Längengrad\nTurm;${cells}`)).places, {
    Turm: ['sight', 37.175, 3.6],
  })
})

test('a column called "name" stays the name beside longer ones', async (t) => {
  const { places } = await read(
    'name,road_name,filters_name,geo_lat,geo_lon\nUn,Gran,Museus,41.391,2.151\nDos,Nou,Teatres,41.392,2.152',
  )
  t.deepEqual(places, { Un: ['museum', 41.391, 2.151], Dos: ['entertainment', 41.392, 2.152] })
})

test('where headers say nothing, the values show the position, with a warning', async (t) => {
  const { places, codes } = await read(
    'ชื่อ,ก,ข,ค\nหนึ่ง,12,100.4913,13.7512\nสอง,14,100.4933,13.7462\nสาม,9,100.5012,13.7401',
  )
  t.deepEqual(places['สอง'], ['other', 13.746, 100.493])
  t.true(codes.includes('GUESSED_COLUMNS'))
  const { places: inOneCell } = await read(
    'Titre|Statut|coordonnées au format WGS84\nChâteau Vert|classé|47.3901,0.6812\nÉglise Basse|classé|47.3812,0.6891',
  )
  t.deepEqual(inOneCell, {
    'Château Vert': ['sight', 47.39, 0.681],
    'Église Basse': ['sight', 47.381, 0.689],
  })
})

test('a file of museums may say so only in their names', async (t) => {
  const { places } = await read(
    'nom,lat,lon\nMusée Un,48.851,2.351\nMusée Deux,48.852,2.352\nMaison Trois,48.853,2.353',
  )
  t.deepEqual(
    Object.values(places).map(([kind]) => kind),
    ['museum', 'museum', 'museum'],
  )
})

test('categories that are not understood give a warning, and a refusal lists every column', async (t) => {
  const { codes } = await read('name,category,lat,lon\nUn,Qwx,48.851,2.351\nDeux,Zvk,48.852,2.352')
  t.true(codes.includes('UNKNOWN_CATEGORIES'))
  const header = Array.from({ length: 60 }, (_, at) => `kolumna${at}`)
  await t.throwsAsync(read(`${header}\n${header.map(() => 1)}`), {
    code: 'MISSING_COLUMN',
    message: /"kolumna0".*"kolumna59"/,
  })
})
