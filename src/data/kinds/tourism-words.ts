// The words with which names and tourist boards say what a place is, by what they mean in English. They come before those
// of OpenStreetMap's editor, which knows no "heritage" and no "名所". They are in the singular, and `_` joins words.

/** French, Spanish, Catalan, Portuguese and Italian, in which the thing itself comes first. */
export const LEADING = {
  museum:
    'musee museo museu ecomusee ecomuseo museum nucleo_museologico centre_interpretation centro_interpretacion centro_interpretacao muzeum музеи',
  gallery:
    'galerie galeria galleria pinacoteca pinacotheque centre_art centro_arte sala_exposicion exposition exposicion exposicao mostra',
  zoo: 'zoo zoologico jardim_zoologico aquarium acuario aquario acquario parc_animalier parc_zoologique',
  castle:
    'chateau castillo castell castelo castello alcazar fortaleza fortezza forteresse forte rocca citadelle zamek',
  palace: 'palais hotel_particulier palacio palau palazzo paco palac',
  church:
    'eglise iglesia esglesia igreja chiesa chapelle capilla capela cappella ermita ermida santuario parroquia kosciol храм церковь',
  cathedral: 'cathedrale catedral cattedrale duomo basilique basilica собор',
  monastery: 'abbaye abadia abbazia monastere monasterio monestir mosteiro monastero couvent convento',
  worship:
    'mosquee mezquita mesquita moschea synagogue sinagoga templo tempio edifice_religieux edificio_culto arquitectura_religiosa',
  monument: 'monument monumento statue estatua statua memorial pomnik памятник',
  archaeological:
    'site_archeologique yacimiento zona_arqueologica sitio_arqueologico area_archeologica parco_archeologico sito_archeologico arqueologia archeologia archeologie ruine ruina rovina',
  viewpoint: 'belvedere mirador miradouro mirante point_vue punto_panoramico',
  square: 'plaza placa praca piazza',
  bridge: 'pont puente ponte',
  tower: 'torre phare faro farol beffroi',
  fountain: 'fontaine fuente fontana chafariz',
  town_hall: 'hotel_ville',
  park: 'parc parque parco bosque bosco foret floresta парк',
  garden: 'jardin jardi jardim giardino orto_botanico',
  beach: 'plage playa platja praia spiaggia',
  waterfall: 'cascade cascada cascata cachoeira grotte cueva gruta grotta lac lago',
  theater: 'teatro teatre opera auditorio cine cinema театр',
  theme_park:
    'parc_attraction parc_loisir parque_atraccion parque_tematico parco_divertimento parque_diversao',
  market: 'marche mercado mercat mercato',
  stadium: 'stade estadio stadio polideportivo piscine piscina',
  restaurant:
    'restaurant restaurante ristorante trattoria osteria pizzeria brasserie bistrot churrascaria ресторан',
  cafe: 'cafe caffe cafeteria gelateria pasticceria pastelaria patisserie',
  hotel: 'hotel albergo hostal hostel pousada ostello camping campeggio гостиница',
  station: 'gare estacion estacao stazione aeroport aeropuerto aeroporto',
  service:
    'toilette parking aparcamiento parcheggio estacionamento pharmacie farmacia office_tourisme oficina_turismo',
}

/** English, German, Dutch, Chinese, Japanese and Korean, in which it comes last. With `-`, it may end a longer word. */
export const TRAILING = {
  museum: `-museum -museen -musea -sammlung 博物館 博物馆 博物院 資料館 記念館 紀念館 纪念馆 文学館 科学館 科技馆 科學館 郷土館 展示館
    陈列馆 文物館 故事館 박물관 기념관 전시관 과학관 문학관 역사관`,
  gallery: 'gallery -galerie kunsthalle -ausstellung 美術館 美术馆 艺术馆 藝術館 ギャラリー 미술관 갤러리',
  zoo: 'zoo aquarium tierpark tiergarten dierentuin 動物園 动物园 水族館 水族馆 海洋馆 동물원 수족관',
  castle: 'castle fortress -schloss -schlosser burg -festung kasteel 城 城跡 城址 古城 长城 산성 읍성',
  palace: 'palace palast paleis 宮殿 宫殿 故宫 御所 궁',
  church: 'church chapel -kirche -kapelle -kerk 教会 教堂 성당 교회',
  cathedral: 'cathedral basilica dom 大聖堂',
  monastery: 'abbey monastery -kloster abtei',
  temple: 'temple 寺 寺院 寺社 社寺 廟 庙 寺廟 寺庙 廟宇 庙宇 天后宮 石窟 道观 사찰 향교 서원',
  shrine: 'shrine 神社 神宮 大社 天満宮 八幡宮 祠',
  worship: 'mosque synagogue -moschee -synagoge 清真寺',
  monument: 'monument memorial statue -denkmal -denkmaler -gedenkstatte 記念碑 纪念碑 古墳 陵 기념비',
  archaeological: 'ruins -ruine 遺跡 遺址 遗址 史跡 古蹟 古迹 유적 유적지',
  viewpoint: 'viewpoint lookout aussichtspunkt 展望台 展望所 观景台 觀景台 전망대',
  square: 'square marktplatz 広場 广场 廣場 광장',
  bridge: 'bridge -brucke 橋 桥',
  tower: 'tower lighthouse -turm -toren -molen 塔 タワー 灯台 타워 등대',
  fountain: 'fountain -brunnen',
  town_hall: '-rathaus stadhuis',
  park: '-park grunanlage 公園 公园 緑地 湿地 공원 휴양림',
  garden: 'garden -garten 庭園 植物園 植物园 园林 수목원 식물원 정원',
  beach: 'beach -strand 海水浴場 海滩 ビーチ 해수욕장 해변',
  waterfall: 'waterfall -wasserfall 滝 瀑布 渓谷 湖 폭포 계곡',
  theater: 'theater theatre -theater -buhne kino 劇場 剧院 剧场 映画館 극장 공연장',
  theme_park: 'freizeitpark 遊園地 テーマパーク 游乐园 遊樂園 乐园 테마파크',
  market: 'market markthalle 市場 市场 夜市 商店街 시장',
  stadium: 'stadium -stadion freibad hallenbad 体育館 スポーツ 体育馆 경기장',
  restaurant: 'restaurant gasthaus -gaststatte レストラン 食堂 餐厅 餐廳 餐馆 식당 음식점',
  cafe: 'cafe coffee 茶艺馆 茶馆 カフェ 喫茶店 咖啡馆 咖啡廳 카페',
  nightlife: 'biergarten 居酒屋 酒吧',
  hotel: '-hotel hostel guesthouse -herberge campingplatz ホテル 旅館 民宿 酒店 宾馆 호텔 펜션',
  station: '-bahnhof 地铁站 火车站 駅 車站 车站',
  service:
    'toilets -parkplatz parkhaus -apotheke 駐車場 停车场 停車場 주차장 トイレ 厕所 公廁 화장실 案内所 안내소',
  private: '-gewerbepark industriepark kindergarten',
}

/** Headings, which say what a category is, and nothing of a name. */
export const HEADINGS = {
  heritage: `patrimoine patrimonio patrimoni monument_historique bien_interes_cultural bene_culturale architettura arquitectura
    arquitetura edificio_historico edificio_storico site_culturel zabytek kulturdenkmal 文化財 建造物 歴史 旧跡 历史文化街区 文物 古建筑
    古建築 历史 歷史 문화재 문화유산 역사`,
  attraction: `site_touristique lieu_visite curiosite atractivo atraccion atrativo atracao ponto_turistico attrazione
    lugar_interes luogo_interesse sehenswurdigkeit ausflugsziel bezienswaardigheid bezienswaardigheden достопримечательность
    名所 名勝 名胜 観光地 観光施設 観光スポット 景点 景點 景区 관광지 관광단지 관광명소 명소`,
  square: 'place platz',
  tower: 'tour',
  city_gate: 'porta_citta porte_ville puerta_muralla stadttor',
  castle: 'burgen',
  culture: 'cultura kultur 文化施設 文化 문화시설',
  nature: 'naturaleza natureza natura natur site_naturel espace_vert espacio_natural zona_verde 自然 자연 山',
  accommodation: `hebergement hotellerie gite chambre_hote alojamiento alojamento hospedagem allotjament alloggio struttura_ricettiva
    affittacamere casa_vacanze appartamento_per_vacanza agriturismo unterkunft ferienwohnung 宿泊 住宿 숙박`,
  restaurant:
    'restauration restauracion restauracao ristorazione gastronomia gastronomie 飲食 グルメ 和食 洋食 料理 餐饮 餐飲 美食 小吃 맛집 한식 중식 일식 양식',
  shop: 'commerce comercio tienda negozio loja einkaufen 買い物 ショッピング 土産 伴手禮 购物 購物 쇼핑',
  entertainment: 'loisir ocio lazer spectacle freizeit レジャー 娱乐 娛樂 温泉 溫泉',
  service: 'aseo bano banheiro sanitario bagno servicio servizio servico',
}
