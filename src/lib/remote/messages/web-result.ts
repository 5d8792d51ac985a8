// The reply of every route that has no other.
import type { XmlElement } from '$lib/model/xml/tree';
import { element, textIn } from './xml';

export interface WebResult {
  readonly result: 'OK' | 'ERROR' | 'SERVER_AT_CAPACITY';
  readonly message: string;
  readonly id?: string;
}

export function webResultXml({ result, message, id }: WebResult): string {
  return element('webresult', { result, message, id: id ?? null });
}

export function webResultJson(reply: WebResult): object {
  return {
    result: reply.result,
    message: reply.message || null,
    id: reply.id ?? null,
    xml: webResultXml(reply),
  };
}

export function readWebResult(root: XmlElement): WebResult {
  return {
    result: textIn(root, 'result') as WebResult['result'],
    message: textIn(root, 'message'),
    id: textIn(root, 'id'),
  };
}
