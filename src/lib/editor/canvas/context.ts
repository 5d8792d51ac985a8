import { createContext } from 'svelte';
import type { CanvasView } from './canvas-view.svelte';

/** For the nodes and hops, which Svelte Flow creates. */
export const [getCanvas, setCanvas] = createContext<CanvasView>();
