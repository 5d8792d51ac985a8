const SPARE_LINES = 4;

export function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(end - start, 0) }, (_, offset) => start + offset);
}

/** Which of `count` lines of one height to draw, in a box that is scrolled to `top`. */
export function visibleRange(top: number, height: number, lineHeight: number, count: number): number[] {
  const lines = Math.ceil(height / lineHeight) + 2 * SPARE_LINES;
  const first = Math.max(Math.min(Math.floor(top / lineHeight) - SPARE_LINES, count - lines), 0);
  return range(first, Math.min(first + lines, count));
}
