// Hop writes the server's local time, and names the zone only in JSON.
import { formatLogTime } from '$lib/engine/log';

const HOP_DATE = /^(\d{4})\/(\d\d)\/(\d\d) (\d\d):(\d\d):(\d\d)(?:\.(\d{3}))?/;

export function xmlDate(time: number | undefined): string | null {
  return time ? `${formatLogTime(time)}.${String(time % 1000).padStart(3, '0')}` : null;
}

export function jsonDate(time: number | undefined): string | null {
  if (!time) return null;
  const east = -new Date(time).getTimezoneOffset();
  const zone = String(Math.floor(Math.abs(east) / 60) * 100 + (Math.abs(east) % 60)).padStart(4, '0');
  return `${xmlDate(time)!.replaceAll('/', '-').replace(' ', 'T')}${east < 0 ? '-' : '+'}${zone}`;
}

export function parseHopDate(text: string): number | undefined {
  const parts = HOP_DATE.exec(text)?.slice(1);
  if (!parts) return undefined;
  const [year, month, day, hour, minute, second, milliseconds] = parts.map((part) => Number(part ?? 0));
  return new Date(year, month - 1, day, hour, minute, second, milliseconds).getTime();
}
