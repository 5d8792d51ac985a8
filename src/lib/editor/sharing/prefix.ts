/** How the fragment of a shared link begins. It stands apart so that the code for links loads only for one. */
export const LINK_PREFIX = '#pipeline=';
