// Java's names for encodings, and what the platform needs to know to handle each.
import { charsetOf } from '$lib/data/binary-text';
import { UserError } from '$lib/data/errors';

export type Encoding = { readonly name: string } & (
  | { readonly kind: 'utf-8' }
  | {
      readonly kind: 'wide';
      readonly unitBytes: 2 | 4;
      readonly littleEndian: boolean;
      /** Whether a file that is written starts with a byte-order mark. */
      readonly marked: boolean;
    }
  /** `characters` has one for each byte, and `UNASSIGNED` where the byte means nothing. */
  | { readonly kind: 'single-byte'; readonly characters: string }
  | { readonly kind: 'multi-byte'; readonly label: string }
);

export const UTF_8: Encoding = { name: 'UTF-8', kind: 'utf-8' };
export const UNASSIGNED = '\ufffd';

const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);

// The upper halves of the DOS code pages, which the platform lacks.
const DOS_PAGES: Readonly<Record<string, string>> = {
  437: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
};

const JAVA_LABELS: readonly (readonly [RegExp, string])[] = [
  [/^iso[-_]?8859[-_](\d+)$/, 'iso-8859-$1'],
  [/^(x-)?macroman$/, 'macintosh'],
  [/^(x-)?maccyrillic$/, 'x-mac-cyrillic'],
  [/^(ms|cp)(874|125\d)$/, 'windows-$2'],
  [/^(ms|cp)932$/, 'shift_jis'],
  [/^(ms|cp)936$/, 'gbk'],
  [/^(ms|cp)949$/, 'euc-kr'],
  [/^(ms|cp)950$/, 'big5'],
  [/^x-(windows-\d+)$/, '$1'],
  [/^(euc|koi8)_/, '$1-'],
];

/** No name means UTF-8. */
export function encodingNamed(name: string): Encoding {
  const wanted = name.trim().toLowerCase();
  if (/^(utf[-_]?8)?$/.test(wanted)) return UTF_8;
  const [, bits, order] = /^utf[-_]?(16|32)[-_]?(le|be)?$/.exec(wanted) ?? [];
  if (bits) {
    const unitBytes = bits === '16' ? 2 : 4;
    return { name, kind: 'wide', unitBytes, littleEndian: order === 'le', marked: !order && unitBytes === 2 };
  }
  const dosPage = DOS_PAGES[/^(?:cp|ibm-?)(\d+)$/.exec(wanted)?.[1] ?? ''];
  if (dosPage) {
    return {
      name,
      kind: 'single-byte',
      characters: String.fromCharCode(...ALL_BYTES.slice(0, 128)) + dosPage,
    };
  }
  const label = JAVA_LABELS.reduce((partly, [java, standard]) => partly.replace(java, standard), wanted);
  const standardName = platformName(label, name);
  if (/^(shift_jis|euc-|gb|big5)/.test(standardName)) return { name, kind: 'multi-byte', label };
  const characters = charsetOf(label).decode(ALL_BYTES);
  // The platform fills the gaps in Windows' code pages with control characters, and Java does not.
  const hasGaps = label.startsWith('windows-');
  return {
    name,
    kind: 'single-byte',
    characters: hasGaps ? characters.replace(/[\x80-\x9f]/g, UNASSIGNED) : characters,
  };
}

function platformName(label: string, name: string): string {
  try {
    const { encoding } = new TextDecoder(label);
    // What is left of these is stateful or goes by another name, and cannot be handled as a table.
    if (!/^(iso-2022|utf-)/.test(encoding)) return encoding;
  } catch {
    // Reported below.
  }
  throw new UserError(`The encoding '${name}' is not supported.`);
}

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['UTF-8', [0xef, 0xbb, 0xbf]],
  ['UTF-32LE', [0xff, 0xfe, 0, 0]],
  ['UTF-32BE', [0, 0, 0xfe, 0xff]],
  ['UTF-16LE', [0xff, 0xfe]],
  ['UTF-16BE', [0xfe, 0xff]],
];

export const LONGEST_MARK = 4;

/** The byte-order mark that a file starts with, if any. */
export function findMark(head: Uint8Array): { encoding: Encoding; length: number } | undefined {
  const found = MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte));
  return found && { encoding: encodingNamed(found[0]), length: found[1].length };
}

/** The bytes of the smallest character. */
export function unitBytesOf(encoding: Encoding): number {
  return encoding.kind === 'wide' ? encoding.unitBytes : 1;
}
