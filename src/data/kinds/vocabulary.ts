// The words by which categories are sorted into kinds. Spaces part the phrases, and `_` joins the words of one.
// A plural needs no entry. A phrase is needed only where its last word alone would mislead, as in `car_park`.

export const SPECIFIC = {
  sight: `abbey aqueduct arch archaeological archaeology architectural architecture artwork basilica
    battlefield belfry bridge campus capitol castle cathedral cemetery chapel chateau church citadel
    city_gate city_hall city_precinct city_wall clock_tower college college_quad convent dam fort
    fortification fortress fountain grave_yard graveyard gurdwara heritage historic_building
    historic_house historic_site historical_building kofun landmark lighthouse lookout manor mausoleum
    megalith memorial minaret monastery monument mosque mural neighborhood obelisk observation
    observation_deck observation_wheel old_town overlook pagoda palace parliament pedestrian_plaza
    piazza pier place_of_worship plaza precinct public_art pyramid ruin scenic sculpture shrine
    sightseeing skyscraper spiritual_center square statue street_art stupa synagogue temple tomb tower
    town_hall townhall university viewpoint watermill wayside_cross windmill worship wreck`,
  museum: `aquarium art_center cultural_center exhibit gallery hall_of_fame museum observatory planetarium
    safari_park science_center wildlife_park zoo`,
  park: `arboretum bathing_area bay beach bike_trail boardwalk botanical canal canyon cave cliff coast
    conservatory dune forest garden geyser glacier gorge greenway hiking hill hot_spring island lagoon
    lake meadow mountain nature_preserve nature_reserve park peak picnic playground pond promenade
    recreation_ground reserve reservoir river state_or_provincial_park trail trailhead village_green
    volcano waterfall waterfront wetland wildlife wood`,
  entertainment: `amphitheater amusement amusement_park arcade auditorium ballet billiard bingo bowling bowling_alley
    cabaret carnival casino cinema circus comedy comedy_club concert escape_game escape_room fairground
    ferris_wheel festival gaming_cafe haunted_house jazz_and_blues laser_tag mini_golf mini_golf_course
    miniature_golf movie multiplex music_venue onsen opera performing_arts pool_hall public_bath
    roller_coaster theater theme_park trampoline_park water_park`,
  sport: `boxing boxing_club driving_range equestrian fencing_club futsal gymnastics_club rowing_club shooting_range squash
    archery arena badminton ballpark baseball basketball climbing climbing_gym college_stadium cricket
    diving football golf hockey horse_riding ice_rink kart karting kayaking paintball pitch race_track
    racecourse racetrack raceway rafting rink rugby sailing skate_park skating ski ski_resort skiing
    soccer speedway sports_center sports_club sports_complex stadium surf surfing swimming tennis
    velodrome volleyball`,
  shop: `decor electronics furniture gear golf_equipment hockey_equipment home_and_garden religious_item superstore wear
    antique apparel arts_and_crafts bazaar book bookshop bookstore boutique candy_store chocolate_store
    clothes clothing comic cosmetics craft fashion fashion_accessory flea_market food_market gift
    handicraft jewellery jewelry mall market marketplace outlet perfumery shoe shop shopping_arcade
    shopping_center shopping_plaza souk souvenir sporting_goods store street_market thrift toy vintage`,
  restaurant: `pancake_house barbecue barbeque bbq bistro brasserie breakfast brunch buffet burger burrito cafeteria canteen
    chicken cuisine curry deli delicatessen dim_sum diner dosa dumpling eatery falafel fast_food
    fish_and_chips fondue food_court food_hall food_stall food_stand food_truck gastropub grill hawker
    hot_dog hot_pot hotpot izakaya joint kebab noodle noodle_bar osteria oyster_bar pasta pizza pizzeria
    poke ramen salad salad_bar sandwich seafood soba soul_food soup steak steakhouse street_food sushi
    sushi_bar taco tapas tapas_bar taqueria taverna trattoria udon wings`,
  cafe: `bagel bakery boba cafe cake chocolatier coffee coffee_bar coffeehouse coffeeshop confectionery
    creperie cupcake dessert donut doughnut espresso espresso_bar frozen_yogurt gelateria gelato
    ice_cream juice juice_bar pastry patisserie pie pretzel smoothie snack snack_bar tea teahouse
    tearoom waffle yogurt`,
  nightlife: `adult_entertainment bar beach_bar beer_garden beer_hall biergarten brewery brewpub cocktail
    dance_club disco discotheque distillery hookah hotel_bar jazz_club karaoke lounge night_club
    nightclub pub rock_club salsa_club shisha speakeasy strip_club stripclub tavern wine_tasting winery`,
  transport: `aerodrome airfield airport airport_lounge airport_service bus_station cable_car cruise dock ferry
    funicular halt harbor heliport light_rail marina metro monorail port rail railway station subway
    terminal train_station tram tram_stop`,
  private: `mobile_home_park research_institute academic apartment assisted_living barracks business_center business_park child_care childcare
    classroom college_academic_building college_administrative_building college_arts_building
    college_auditorium college_cafeteria college_communications_building college_engineering_building
    college_gym college_history_building college_lab college_library college_math_building
    college_rec_center college_science_building college_technology_building community_college condo
    condominium corporate coworking day_care daycare dorm dormitory dwelling education_center fraternity
    further_education headquarters home_private housing industrial industrial_park jail kindergarten
    laboratory lecture manufacturer manufacturing military nursing_home power_plant preschool prison
    private_home residence retirement sorority startup student student_center trailer_park warehouse
    workplace`,
  lodging: `agriturismo mountain_hut alpine_hut bed_and_breakfast bnb boarding_house cabin camp_pitch camp_site campground campsite
    caravan_site chalet cottage guest_house guesthouse holiday_apartment holiday_home holiday_park
    holiday_rental hostel hotel hotel_pool inn lodge lodging motel resort rv_park ryokan
    serviced_apartment vacation_rental wilderness_hut`,
  service: `accountant accounting acupuncture agency agent animal_shelter atm attorney auto automotive baggage
    bail_bonds bank banking barber barbershop beauty beauty_salon bench bicycle_parking big_box bodega
    broker bureau_de_change bus bus_line bus_stop butcher car car_park carpark caterer catering charging
    charging_station chemist chiropractor clinic company construction consulate consulting contractor
    convenience courthouse credit_union crematorium currency_exchange cycle_studio dance_studio dealer
    dealership dental dentist dermatologist doctor doityourself drinking_water drug_store drugstore
    dry_cleaner dry_cleaning electrician embassy emergency engineer eyecare filling_station finance
    financial fire_department fire_station firm fitness florist food_and_beverage_retail
    food_and_drink_shop food_store fruit_and_vegetable fuel funeral funeral_home garage garden_center
    gas_station government_building government_department greengrocer grocer grocery guidepost gym
    gymnasium hair hairdresser hardware health_club health_food highway home_improvement hospital
    information insurance internet_cafe intersection kiosk laundromat laundry lawyer legal liquor
    locksmith martial_arts massage mattress meat_and_seafood medical medicine mobile_phone moving_target
    nail newsagent newsstand optician optometrist painter parcel_locker parking pawn pet petrol
    petrol_station pharmacy photographer physician physiotherapist pilates plumber plumbing police
    police_department police_station post_box print printing publisher radio_station real_estate
    recycling rental repair rest_area restroom road salon service service_station shelter shipping
    signpost spa storage store_yard supermarket supplement supplier surgeon tailor tanning tattoo taxi
    telecommunication telephone therapist therapy tire toilet toll tv_station tyre undeveloped
    urgent_care utility vacant vending veterinarian veterinary waste wholesale wholesaler yoga
    information_board route_marker
    adjuster advertising airline alteration analyst animation architect assistance association astrologer bankruptcy
    billing bookkeeper bookmaker broadcasting builder cardiology care carpenter charter class cleaning coach coaching
    consultant counseling counselor critic decorating delivery designer detention development diagnostic dietitian
    distribution equipment exporter fabricator farming freight funeral_service_and_cemetery gardener handyman hauling
    hospice imaging importer inspection installation installer instruction instructor interior_design investigation
    investing labor_union landscaping law leasing lender lesson liquidation litigation loan management marketing
    masonry media mediator midwife mining mortgage mover notary notary_public nurse nursing nutritionist
    oil_change_station park_and_ride parts_and_accessory pediatric photography planning practice practitioner
    preparation probate production program provider psychic public_relation refrigeration rehabilitation remodeling
    removal reporter restoration ride_sharing roofing software specialist surgical surveying television_station testing
    tour trainer training treatment trucking tutor tutoring videographer washing waxing weather_station weight_loss
    welder wellness wellness_club`,
}

export type Vocabulary = typeof SPECIFIC

/** Top-level headings and vague words. They count only where a category has nothing specific. */
export const BROAD: Vocabulary = {
  sight: `ancient attraction college_and_university education historic historical history institution
    landmarks_and_outdoors public_building religion religious religious_organization see sight structure
    tourist`,
  museum: `art cultural culture`,
  park: `field great_outdoors green leisure natural nature outdoor outdoors_and_recreation recreation`,
  entertainment: `arts_and_entertainment entertainment event music place_of_assembly ride show`,
  sport: `active_life athletic pool sport sports_and_recreation`,
  shop: `buy retail shop_and_service shopping`,
  restaurant: `dining dining_and_drinking eat eat_and_drink food food_and_drink`,
  cafe: `candy chocolate sweets`,
  nightlife: `beer club drink nightlife wine`,
  transport: `boat platform transit transport transportation travel travel_and_transport travel_and_transportation`,
  private: `home house organization professional professional_and_other_places works`,
  lodging: `accommodation hotels_and_travel sleep`,
  service: `beauty_and_spa building business business_and_professional_services city community_and_government
    community_center conference convention county event_planning_and_services event_space government
    health health_and_medical healthcare local_services meeting_room plane professional_services
    public_services_and_government street train tunnel`,
}
