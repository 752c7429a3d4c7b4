// The credit that OpenStreetMap's licence asks for. The page in the browser imports it too.

export const OSM_CREDIT = '© OpenStreetMap contributors'
export const OSM_CREDIT_URL = 'https://www.openstreetmap.org/copyright'
