// Metadata and project files. An edit rewrites only the values that changed.
import { UserError } from '$lib/data/errors';
import { applyEdits, modify, parse, printParseErrorCode, type JSONPath, type ParseError } from 'jsonc-parser';
import { sameValue } from './settings/values';
import { decodeTextFile, encodeTextFile, type TextFile } from './text-file';

export type Json = null | string | number | boolean | Json[] | JsonObject;
export interface JsonObject {
  [name: string]: Json | undefined;
}

export interface JsonDocument extends TextFile {
  readonly value: JsonObject;
}

export function openJson(bytes: Uint8Array): JsonDocument {
  const file = decodeTextFile(bytes);
  const errors: ParseError[] = [];
  const value: Json = parse(file.text.replace(/^\ufeff/, ' '), errors);
  if (errors.length > 0) {
    const line = file.text.slice(0, errors[0].offset).split('\n').length;
    const reason = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new UserError(`The JSON is broken at line ${line}: ${reason}.`);
  }
  if (!isJsonObject(value)) throw new UserError('It must hold one JSON object.');
  return { ...file, value };
}

export function saveJson(document: JsonDocument): Uint8Array {
  return encodeTextFile(document);
}

export function newJson(value: JsonObject): JsonDocument {
  return { text: `${JSON.stringify(value, null, 2)}\n`, encoding: 'utf-8', value };
}

/** The document with this value. Start from `document.value`, so that unknown properties survive. */
export function editJson(document: JsonDocument, value: JsonObject): JsonDocument {
  return { ...document, value, text: patch(document.text, [], document.value, value) };
}

function patch(text: string, path: JSONPath, before: Json | undefined, after: Json | undefined): string {
  if (sameValue(before, after)) return text;
  if (isJsonObject(before) && isJsonObject(after)) {
    const names = [...new Set([...Object.keys(before), ...Object.keys(after)])];
    return names.reduce((patched, name) => patch(patched, [...path, name], before[name], after[name]), text);
  }
  if (Array.isArray(before) && Array.isArray(after) && before.length <= after.length) {
    return after.reduce<string>(
      (patched, item, index) => patch(patched, [...path, index], before[index], item),
      text,
    );
  }
  // Formatting also tidies the lines around an edit, so one plain value replaces another without it.
  const plain = [before, after].every(
    (value) => value === null || !['object', 'undefined'].includes(typeof value),
  );
  const formattingOptions = plain ? undefined : { insertSpaces: true, tabSize: 2 };
  return applyEdits(text, modify(text, path, after, { formattingOptions }));
}

export function isJsonObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Lenient readers, since Hop writes null or nothing for what is not set. */
export function jsonText(value: Json | undefined): string {
  return value === undefined || typeof value === 'object' ? '' : String(value);
}

export function jsonObject(value: Json | undefined): JsonObject {
  return isJsonObject(value) ? value : {};
}

export function jsonList(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : [];
}

export function jsonObjects(value: Json | undefined): JsonObject[] {
  return jsonList(value).filter(isJsonObject);
}
