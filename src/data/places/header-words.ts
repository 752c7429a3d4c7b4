// The words of headers in other languages, in lower case and without accents, the most telling first. A word in Chinese,
// Japanese or Korean is found anywhere in a header, or with `$` only at its end.

export const HEADER_WORDS = {
  name: `name nom nombre nome denominazione denominacion denominacao denomination designacao designacion bezeichnung
    appellation intitule titre titulo titolo titel libelle toponimo label naam nazwa insegna rotulo название наименование
    名称 名稱 名前 명칭 이름 名$ 명$`,
  lat: 'lat latitude latitud latitudine breitengrad breite breedtegraad szerokosc широта 緯度 纬度 위도 北緯 北纬',
  lon: `lon lng long longitude longitud longitudine langengrad laengengrad lange laenge lengtegraad dlugosc долгота
    経度 經度 经度 경도 東経 東經 东经`,
  category: `category categorie categories categoria categorias kategorie kategorien kategoria subcategoria sottocategoria
    tipologia typologie type tipo tipus typ typs art soort rodzaj nature classe clase clasificacion classificazione
    classificacao gattung sparte rubrik rubrique theme tema thema branche segmento activite actividad atividade attivita funcion filters категория тип вид
    カテゴリ ジャンル 分類 分类 種別 種類 种类 区分 類別 类别 類型 类型 業種 大类 中类 小类 구분 분류 유형 종류 카테고리 업태 업종`,
  hours: `horaires horaire horario horarios horari orario orari offnungszeiten oeffnungszeiten openingstijden
    営業時間 開館時間 利用時間 開放時間 开放时间 營業時間 营业时间 운영시간 이용시간 영업시간 관람시간`,
  stay: 'duree duracion duracao durata dauer besuchsdauer aufenthaltsdauer 所要時間 滞在時間 游览时间 停留時間 소요시간',
  price:
    'prix tarif precio preco prezzo preis eintritt eintrittspreis 入場料 入館料 门票 門票 票价 票價 입장료',
  popularity:
    'frequentation visiteurs visitantes visitatori besucher besucherzahl 入館者数 来場者数 游客量 遊客人次 방문객',
  id: 'id identifiant identificador identificativo codigo codice code kennung nummer 番号 コード 编号 編號 번호 아이디',
  user: 'utilisateur usuario utente benutzer nutzer visiteur visitante visitatore besucher ユーザ 利用者 用户 用戶 사용자',
  time: 'horodatage zeitstempel zeitpunkt uhrzeit zeit heure hora ora orario 日時 時刻 时间 時間 일시 시각 시간',
  date: 'date fecha data datum 日付 日期 날짜 일자',
  /** What the row is about. With one of these, a header speaks of the place itself. */
  place: `lieu site musee edifice equipement etablissement monument offre officiel poi lugar sitio museo recurso
    equipamiento establecimiento estabelecimento esercizio equipament espacio atractivo local museu atrativo equipamento fantasia luogo struttura bene
    einrichtung objekt sehenswurdigkeit sehenswuerdigkeit ausflugsziel museum объекта
    施設 場所 スポット 観光 景点 景點 景区 地点 地點 场所 單位 单位名称 시설 관광지 장소 공원 박물관 사업장 상호`,
}

/** With one of these, a name or a type is that of something else: a town, a street, an owner or a file. */
export const OTHER_THINGS = `commune ville departement region pays voie rue adresse arrondissement quartier contact
  gestionnaire proprietaire auteur createur fichier protection statut epci insee municipio provincia ciudad localidad
  comarca distrito barrio calle via vial direccion titular entidad responsable carrer barri districte municipi
  cidade bairro logradouro rua morada endereco concelho freguesia estado responsavel comune regione localita indirizzo
  gestore ente gemeinde stadt ort ortsteil bezirk kreis strasse adresse land betreiber traeger trager
  ansprechpartner datei gemeente straat city street road roadtype address addresses owner operator country county district file user image photo
  geometry url email
  都道府県 市区町村 市町村 団体 町字 町名 地区 住所 所在地 カナ かな ふりがな フリガナ 読み 英語 英文 連絡先 管理 所有 担当 画像 建物名
  省 城市 县 縣 鄉鎮 乡镇 区域 行政 地址 联系 主管 拼音 기관 도로 시도 시군 읍면 법정동 행정동 주소 담당 영문 상태 건물`

/** A table that has such a column keeps the days of closing out of its hours. */
export const CLOSING_DAYS = `fermeture cierre cerrado chiusura encerramento ruhetag geschlossen
  休館 定休 休日 休業 曜日 闭馆 公休 휴관 휴무`
