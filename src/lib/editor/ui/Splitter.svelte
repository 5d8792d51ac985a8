<!-- The draggable edge of a panel or column. The parent must be positioned. -->
<script lang="ts">
  import { clamp } from './placement';

  interface Props {
    label: string;
    edge: 'top' | 'right';
    size: number;
    least: number;
    most: number;
    focusable?: boolean;
  }
  let { label, edge, size = $bindable(), least, most, focusable = true }: Props = $props();

  const STEPS: Record<string, number> = { ArrowUp: 16, ArrowRight: 16, ArrowDown: -16, ArrowLeft: -16 };
  let grabbedAt = $state<number>();

  const along = (event: PointerEvent): number => (edge === 'top' ? -event.clientY : event.clientX);

  function grab(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    grabbedAt = along(event) - size;
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class={edge}
  class:grabbed={grabbedAt !== undefined}
  role="separator"
  tabindex={focusable ? 0 : undefined}
  aria-label={label}
  aria-orientation={edge === 'top' ? 'horizontal' : 'vertical'}
  aria-valuenow={focusable ? size : undefined}
  aria-valuemin={focusable ? least : undefined}
  aria-valuemax={focusable ? most : undefined}
  onpointerdown={grab}
  onpointermove={(event) => grabbedAt !== undefined && (size = clamp(along(event) - grabbedAt, least, most))}
  onlostpointercapture={() => (grabbedAt = undefined)}
  onkeydown={(event) => (size = clamp(size + (STEPS[event.key] ?? 0), least, most))}
></div>

<style>
  div {
    position: absolute;
    z-index: 5;
    border: 2px solid transparent;
    outline: none;
    background-clip: padding-box;
    touch-action: none;
  }

  div:is(:hover, :focus-visible, .grabbed) {
    background-color: var(--accent);
  }

  .top {
    inset: -4px 0 auto;
    height: 7px;
    cursor: row-resize;
  }

  .right {
    inset: 0 -4px 0 auto;
    width: 7px;
    cursor: col-resize;
  }
</style>
