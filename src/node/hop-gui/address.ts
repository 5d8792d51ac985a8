/** A browser keeps projects per address, so the app never moves to another port by itself. */
export const DEFAULT_PORT = 8484;
export const DEFAULT_ORIGIN = `http://localhost:${DEFAULT_PORT}`;
