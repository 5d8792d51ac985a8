import type { Attachment } from 'svelte/attachments';

const MARGIN = 8;
const GAP = 4;

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

/** Shows a popover under `anchor`, or over it where there is no room. Popovers escape scrolling parents. */
export function placeBelow(anchor: Element, align: 'start' | 'centre'): Attachment<HTMLElement> {
  return (popover) => {
    popover.showPopover();
    const box = anchor.getBoundingClientRect();
    const { style } = popover;
    Object.assign(style, { margin: '0', inset: 'auto', minWidth: align === 'start' ? `${box.width}px` : '' });
    const left = align === 'start' ? box.left : box.left + (box.width - popover.offsetWidth) / 2;
    style.left = `${clamp(left, MARGIN, innerWidth - popover.offsetWidth - MARGIN)}px`;
    if (box.bottom + popover.offsetHeight + MARGIN < innerHeight) style.top = `${box.bottom + GAP}px`;
    else style.bottom = `${innerHeight - box.top + GAP}px`;
  };
}
