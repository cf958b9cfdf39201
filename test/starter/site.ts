/** The pages of the starter site in the order of its tour, without the not-found page. */
export const PATHS = ['/', '/layouts', '/the-grid', '/components', '/lifecycle', '/publishing', '/rest-api'];
