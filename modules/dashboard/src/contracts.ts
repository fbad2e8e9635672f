/** The slot on the home page. A contribution draws one `Card` and gets no props. */
export const DASHBOARD_CARDS = 'dashboard.cards';
