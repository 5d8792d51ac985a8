// A running CSS animation costs a frame at every refresh of the screen, even one that moves in steps. Without a
// GPU, a dozen spinners took a fifth of a core from the run. So they are paused, and one timer turns them together.
const STEP_MS = 125;

const spinners = new Set<Element>();
let timer: ReturnType<typeof setInterval> | undefined;
let time = 0;

/** An attachment, for an element with a paused `spin` animation in it. */
export function turnTogether(element: Element): () => void {
  spinners.add(element);
  timer ??= setInterval(turn, STEP_MS);
  return () => {
    spinners.delete(element);
    if (spinners.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  };
}

function turn(): void {
  time += STEP_MS;
  for (const animation of document.getAnimations()) {
    const holder = (animation.effect as KeyframeEffect).target?.parentElement;
    if (holder && spinners.has(holder)) animation.currentTime = time;
  }
}
