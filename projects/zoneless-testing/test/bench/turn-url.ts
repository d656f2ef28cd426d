/** Where to ask for a turn. `npm run bench -- --against` replaces this file. */
export const TURN_URL: string = '';
