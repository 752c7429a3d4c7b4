import test from 'ava'
import { kindOf } from '../../dist/data/kinds/kind-of.js'
import { categoryOfTags } from '../../dist/data/kinds/osm-tags.js'

const CASES = [
  ['tourism=attraction historic=castle', 'castle', 'sight'],
  ['tourism=museum historic=castle building=yes', 'museum', 'museum'],
  ['tourism=aquarium', 'aquarium', 'museum'],
  ['tourism=attraction amenity=casino', 'casino', 'entertainment'],
  ['tourism=yes leisure=park', 'park', 'park'],
  ['historic=church amenity=place_of_worship', 'place_of_worship', 'sight'],
  ['historic=yes amenity=restaurant', 'restaurant', 'restaurant'],
  ['historic=ruins type=multipolygon', 'ruins', 'sight'],
  ['historic=ship', 'historic_ship', 'sight'],
  ['historic=house', 'historic_house', 'sight'],
  ['historic=yes building=house', 'historic', 'sight'],
  ['tourism=attraction building=office', 'attraction', 'sight'],
  ['tourism=attraction man_made=lighthouse', 'lighthouse', 'sight'],
  ['tourism=attraction place=square', 'square', 'sight'],
  ['tourism=viewpoint;artwork', 'viewpoint', 'sight'],
  ['tourism=information information=board', 'information', 'service'],
  ['tourism=hotel historic=yes', 'hotel', 'lodging'],
  ['shop=art', 'art_shop', 'shop'],
  ['shop=bakery', 'bakery', 'cafe'],
  ['office=architect', 'architect_office', 'private'],
  ['tourism=no building=yes', '', 'other'],
]

test('tags give their most telling value, and a kind that suits it', (t) => {
  for (const [tags, ...expected] of CASES) {
    const category = categoryOfTags(Object.fromEntries(tags.split(' ').map((tag) => tag.split('='))))
    t.deepEqual([category, kindOf(category)], expected, tags)
  }
})
