// The words by which places are sorted into themes. Spaces part the phrases, and `_` joins the words of one.

import type { Kind } from '../data/place.js'

export interface ThemeWords {
  /** Every place of these kinds belongs to it, and every place of those half does. */
  kinds?: readonly Kind[]
  partKinds?: readonly Kind[]
  /** Phrases in a category, whose places belong to it; and those whose places half do. */
  categories: string
  partly?: string
  /** Finds it in a name that is in lower case and has no accents. Few files tell one sort of museum from another. */
  names?: RegExp
  /** The kinds in which its phrases count, beside those that people go to see. */
  alsoIn?: readonly Kind[]
}

export const THEME_WORDS = {
  art: {
    categories: 'art arts_center gallery sculpture_garden street_art mural',
    partly: 'artwork culture cultural design exhibit museum sculpture',
    names: /\b(arts?|artes?)\b|galer|galler|kunst|pina[ck]ot|glyptot|sculpture|skulptur/,
  },
  history: {
    categories: `abbey ancient aqueduct archaeological archaeology battlefield castle chateau citadel city_gate city_wall
      fort fortification fortress heritage historic historical history kofun manor mausoleum megalith monastery
      monument old_town palace ruin tomb`,
    partly: 'cathedral cemetery church memorial museum shrine temple worship',
    names:
      /histor|geschicht|\bstori[ac]|archa?eolog|arqueolog|heritage|gedenkstatte|\bcastl?el|\bcastle\b|\bcastillo\b|fortez|fortress|festn?[iu]ng|viking|\bwar\b|milit|forsvar|krieg|guerr|resistance|maritim/,
  },
  architecture: {
    categories: `abbey arch architectural architecture basilica capitol castle cathedral chateau church city_gate city_hall
      historic_building manor monastery mosque opera pagoda palace parliament skyscraper structure synagogue temple
      tower town_hall townhall worship`,
    partly:
      'attraction bridge chapel landmark lighthouse monument public_building religion shrine square plaza theater',
    names:
      /archite[ck]t|arquitec?t|\bpala(ce|cio|is|zzo)\b|\bcath?edral|cattedrale|\bduomo\b|basili[ck]a|\btorre\b/,
  },
  religion: {
    categories: `abbey basilica cathedral chapel church convent gurdwara monastery mosque pagoda religion religious shrine
      spiritual_center stupa synagogue temple worship`,
    names:
      /\b(church|chiesa|eglise|iglesia|igreja|duomo|mosque)\b|kirche\b|\bcath?edral|cattedrale|basili[ck]a|s[iy]nagog/,
  },
  science: {
    categories: 'observatory planetarium science technology',
    partly: 'aquarium botanical',
    names:
      /scien[cz]|ciencia|techn[io]|tekni|tecn[io]|naturkunde|natural hist|naturhist|planetari|observator|sternwarte/,
  },
  music: {
    categories: 'concert jazz music opera rock_club',
    partly: 'performing_arts theater',
    names: /\bmusi[ck]|\b(staats)?opera?(en)?\b|ph?ilh?armon|filh?armon|konzert|\bconcert|\bjazz\b/,
    alsoIn: ['nightlife'],
  },
  nature: {
    kinds: ['park'],
    categories: 'botanical',
    partly: 'aquarium lookout scenic viewpoint wildlife_park zoo',
    names: /botani|\b(giardin[oi]|jardi[mn]s?|gardens|par[cq]u?[eo])\b/,
  },
  views: {
    categories: 'ferris_wheel lookout observation observation_deck overlook scenic viewpoint',
    partly:
      'bay beach bridge cliff harbor hill lighthouse marina mountain peak pier promenade tower waterfront',
    names: /belvedere|miradou?r|panoram|aussicht|lookout|skydeck|skytree|fernsehturm/,
    alsoIn: ['transport'],
  },
  food: {
    kinds: ['restaurant'],
    partKinds: ['cafe'],
    categories: 'farmers_market fish_market food_market marketplace',
    partly: 'beer_garden biergarten brewery market winery',
    alsoIn: ['shop', 'nightlife'],
  },
  shopping: {
    kinds: ['shop'],
    categories: 'shopping',
  },
  family: {
    categories: `amusement aquarium children circus ferris_wheel mini_golf miniature_golf petting planetarium playground
      safari_park science_center science_museum theme_park water_park wildlife_park zoo`,
    partly: 'arcade beach bowling ice_cream ice_rink toy',
    names:
      /\b(children|kids|zoo|toys?)\b|kinder|aquari|legoland|puppe|dinosa|naturkunde|natural hist|planetari/,
    alsoIn: ['cafe', 'shop', 'sport'],
  },
} as const satisfies Record<string, ThemeWords>
