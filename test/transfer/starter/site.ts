/** The pages of the starter site in the order of its tour, without the not-found page. */
export const PATHS = ['/', '/layouts', '/the-grid', '/components', '/lifecycle', '/publishing', '/rest-api'];

/** The rest of it, newest story first. */
export const STORIES = ['menus', 'images', 'languages', 'redirects'].map((name) => `/news/${name}`);
export const OTHER_PATHS = ['/news', ...STORIES, '/search', '/contact', '/de', '/ar'];
