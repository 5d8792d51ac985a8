/** The lines between the longest common start and the longest common end of two texts. */
export function changedLines(before, after) {
  const [old, now] = [before, after].map((text) =>
    (typeof text === 'string' ? text : Buffer.from(text).toString()).split('\n'),
  );
  let start = 0;
  while (start < Math.min(old.length, now.length) && old[start] === now[start]) start++;
  let end = 0;
  while (start + end < Math.min(old.length, now.length) && old.at(-1 - end) === now.at(-1 - end)) end++;
  return { removed: old.slice(start, old.length - end), added: now.slice(start, now.length - end) };
}
