import { CodeError } from '$lib/formats/script/code-error';
import type { Token } from '../tokens';
import { BITS, castNumber, type JavaType, type JavaValue, type Typed } from './types';

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  s: ' ',
  '\\': '\\',
  '"': '"',
  "'": "'",
};

function constant(type: JavaType, value: JavaValue): Typed {
  return { type, value: () => value };
}

function unquoted({ text, start }: Token): string {
  return text
    .slice(1, -1)
    .replace(/\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(.))/g, (whole, hex, octal, letter, at) => {
      if (letter === undefined) return String.fromCharCode(parseInt(hex ?? octal, hex ? 16 : 8));
      if (!ESCAPES[letter])
        throw new CodeError(`${whole} is no escape. Write \\\\ for a backslash`, start + 1 + at);
      return ESCAPES[letter];
    });
}

function wholeNumber({ text, start }: Token): Typed {
  const type = /l$/i.test(text) ? 'long' : 'int';
  const digits = text.replace(/_|l$/gi, '');
  if (/^0\d*[89]/.test(digits)) throw new CodeError(`${text} is not an octal number`, start);
  const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  // A decimal one may be just past the largest, for the minus sign before the smallest.
  if (value > (digits[0] === '0' ? 2n ** BigInt(BITS[type]) - 1n : 2n ** BigInt(BITS[type] - 1)))
    throw new CodeError(`${text} is too large${type === 'int' ? '. Put L after it' : ''}`, start);
  return constant(type, castNumber(BigInt.asIntN(64, value), 'long', type));
}

export function literal(token: Token): Typed | undefined {
  const { kind, text, start } = token;
  if (kind === 'whole') return wholeNumber(token);
  if (kind === 'fraction') {
    const value = parseFloat(text.replaceAll('_', ''));
    return /f$/i.test(text) ? constant('float', Math.fround(value)) : constant('double', value);
  }
  if (kind === 'text') return constant('String', unquoted(token));
  if (kind === 'character') {
    if (unquoted(token).length !== 1)
      throw new CodeError('Single quotes hold one character. Put text in double quotes', start);
    return constant('char', unquoted(token).charCodeAt(0));
  }
  if (text === 'true' || text === 'false') return constant('boolean', text === 'true');
  return text === 'null' ? constant('null', null) : undefined;
}
