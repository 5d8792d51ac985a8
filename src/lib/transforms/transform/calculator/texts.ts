import type { BytesColumn, Column } from '$lib/data/column';
import type { ValueType } from '$lib/data/field';
import { javaTexts } from '$lib/data/java-text';
import { decodeUtf8, encodeUtf8 } from '$lib/data/utf8';
import type { Value } from '$lib/data/value';
import { changeCase } from '../../text/change-case';
import { decodeUrl, encodeUrl, fromBase64, fromHex, toBase64, toHex } from '../../text/codecs';
import * as edits from '../../text/edits';
import { textLengths } from '../../text/measure-and-join';
import * as similarity from '../../text/similarity';
import { mapValues, valuePlan, type Calculation, type Surroundings } from './calculation';

type TextFunction = (...texts: string[]) => Value;

/** `load` gives the function, so that it can import what is heavy. */
function loading(
  label: string,
  type: ValueType,
  load: (surroundings: Surroundings) => TextFunction | Promise<TextFunction>,
  { arity = 1, ofNull = null as Value } = {},
): Calculation {
  return {
    label,
    arity,
    plan: (operands) => ({
      type,
      async compute(columns, surroundings) {
        const texts = columns.map(
          (column, index) => [javaTexts(column, operands[index], surroundings.report), 'String'] as const,
        );
        return mapValues(type, texts, surroundings, await load(surroundings), ofNull);
      },
    }),
  };
}

function editing(label: string, edit: edits.TextEdit): Calculation {
  return loading(label, 'String', () => edit);
}

function byKernel(label: string, type: ValueType, kernel: (texts: BytesColumn) => Column): Calculation {
  return {
    label,
    arity: 1,
    plan: ([field]) => ({
      type,
      compute: ([column], surroundings) => kernel(javaTexts(column, field, surroundings.report)),
    }),
  };
}

function editingPrinted(label: string, edit: edits.TextEdit): Calculation {
  return { label, arity: 1, plan: (operands) => valuePlan('String', operands, ['String'], edit) };
}

function base64(label: string, finish: (text: string) => string): Calculation {
  return {
    label,
    arity: 1,
    plan: (operands) =>
      operands[0].type === 'Binary'
        ? valuePlan('String', operands, ['Binary'], (bytes: Uint8Array) => finish(toBase64(bytes)))
        : valuePlan('String', operands, ['String'], (text: string) => finish(toBase64(encodeUtf8(text)))),
  };
}

function distance(label: string, measure: (a: string, b: string) => number): Calculation {
  return loading(label, 'Integer', () => (a, b) => BigInt(measure(a, b)), { arity: 2 });
}

function phonetic(label: string, name: keyof typeof import('../../text/phonetics')): Calculation {
  return loading(label, 'String', async () => (await import('../../text/phonetics'))[name]);
}

export const TEXTS = {
  UPPER_CASE: byKernel('A in upper case', 'String', (texts) => changeCase(texts, 'upper')),
  LOWER_CASE: byKernel('A in lower case', 'String', (texts) => changeCase(texts, 'lower')),
  INIT_CAP: editing('A with each word capitalized', edits.capitalizeWords),
  STRING_LEN: byKernel('Length of A', 'Integer', textLengths),
  GET_ONLY_DIGITS: editing('Only the digits of A', edits.onlyDigits),
  REMOVE_DIGITS: editing('A without digits', edits.withoutDigits),
  REMOVE_CR: editing('A without carriage returns', edits.without('\r')),
  REMOVE_LF: editing('A without line feeds', edits.without('\n')),
  REMOVE_CRLF: editing('A without line breaks', edits.without('\r\n')),
  REMOVE_TAB: editing('A without tabs', edits.without('\t')),
  SUBSTITUTE_VARIABLE: loading(
    'A with its variables replaced',
    'String',
    ({ variables }) =>
      (text) =>
        variables.resolve(text),
  ),
  MASK_XML: editing('Escape A for XML', edits.escapeXml),
  UNESCAPE_XML: editing('Unescape XML in A', edits.unescapeXml),
  USE_CDATA: editing('Wrap A in CDATA', edits.inCdata),
  ESCAPE_HTML: editing('Escape A for HTML', edits.escapeHtml),
  UNESCAPE_HTML: editing('Unescape HTML in A', edits.unescapeHtml),
  ESCAPE_SQL: editing('Double the single quotes in A, for SQL', edits.escapeSql),
  CHECK_XML_WELL_FORMED: loading(
    'Whether A is well-formed XML',
    'Boolean',
    async () => {
      const { WellFormedCheck } = await import('../../text/well-formed');
      return (text) => new WellFormedCheck().add(text).finish();
    },
    { ofNull: false },
  ),
  URL_ENCODE: editing('Encode A for a URL', encodeUrl),
  URL_DECODE: editing('Decode A from a URL', decodeUrl),
  BASE64_ENCODE: base64('Encode A as Base64, unpadded', (text) => text.replaceAll('=', '')),
  BASE64_ENCODE_PADDED: base64('Encode A as Base64', (text) => text),
  BASE64_DECODE: {
    label: 'Decode A from Base64',
    arity: 1,
    plan: (operands, target) =>
      target.type === 'Binary'
        ? valuePlan('Binary', operands, ['String'], fromBase64)
        : valuePlan('String', operands, ['String'], (text: string) => decodeUtf8(fromBase64(text))),
  },
  BYTE_TO_HEX_ENCODE: editingPrinted('A as hexadecimal, two digits a character', (text) => toHex(text, 2)),
  HEX_TO_BYTE_DECODE: editingPrinted('A from hexadecimal, two digits a character', (hex) => fromHex(hex, 2)),
  CHAR_TO_HEX_ENCODE: editingPrinted('A as hexadecimal, four digits a character', (text) => toHex(text, 4)),
  HEX_TO_CHAR_DECODE: editingPrinted('A from hexadecimal, four digits a character', (hex) => fromHex(hex, 4)),
  LEVENSHTEIN_DISTANCE: distance('Levenshtein distance of A and B', similarity.levenshtein),
  DAMERAU_LEVENSHTEIN: distance('Damerau-Levenshtein distance of A and B', similarity.damerauLevenshtein),
  NEEDLEMAN_WUNSH: distance('Needleman-Wunsch score of A and B', similarity.needlemanWunsch),
  JARO: loading('Jaro similarity of A and B', 'Number', () => similarity.jaro, { arity: 2 }),
  JARO_WINKLER: loading('Jaro-Winkler similarity of A and B', 'Number', () => similarity.jaroWinkler, {
    arity: 2,
  }),
  SOUNDEX: phonetic('Soundex of A', 'soundex'),
  REFINED_SOUNDEX: phonetic('Refined Soundex of A', 'refinedSoundex'),
  METAPHONE: phonetic('Metaphone of A', 'metaphone'),
  DOUBLE_METAPHONE: phonetic('Double Metaphone of A', 'doubleMetaphone'),
} satisfies Record<string, Calculation>;
