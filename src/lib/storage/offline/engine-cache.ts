/** Of no version of the app: its files have hashed names, and so outlast an update that leaves them unchanged. */
export const ENGINE_CACHE = 'sluice-engines';
