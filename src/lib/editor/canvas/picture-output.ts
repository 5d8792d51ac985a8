// The picture of a flow on paper or in a file.
import { stemOf } from '$lib/engine/paths';
import { drawFlow } from '$lib/look/picture';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { download } from '../ui/transfer';

/** Browsers refuse a canvas that is much larger. */
const LONGEST_PNG_SIDE = 8192;

function svgOf({ flow }: FlowEditor): Blob {
  return new Blob([drawFlow(flow).svg], { type: 'image/svg+xml' });
}

async function imageOf(editor: FlowEditor): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgOf(editor)), alt: editor.title });
  await image.decode();
  return image;
}

export function downloadSvg(editor: FlowEditor): void {
  download(svgOf(editor), `${stemOf(editor.title)}.svg`);
}

export async function downloadPng(editor: FlowEditor): Promise<void> {
  const image = await imageOf(editor);
  const scale = Math.min(2, LONGEST_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  download(await canvas.convertToBlob(), `${stemOf(editor.title)}.png`);
}

/** The print styles show the sheet alone, scaled to one page. */
export async function printFlow(editor: FlowEditor): Promise<void> {
  const sheet = Object.assign(await imageOf(editor), { className: 'print-sheet' });
  const remove = (): void => {
    URL.revokeObjectURL(sheet.src);
    sheet.remove();
  };
  document.querySelector('.print-sheet')?.remove();
  document.body.append(sheet);
  addEventListener('afterprint', remove, { once: true });
  print();
}
