// A whole flow as an SVG document of its own, in the light theme.
import type { Flow, FlowNode } from '$lib/model/flow/flow';
import type { Note } from '$lib/model/flow/schemas';
import type { IconNode } from 'lucide';
import { declarationOf, lookOf } from './declarations';
import { centreOf, hopArrow, NODE_SIZE, type Point } from './geometry';
import { hopIcon, hopViews, type HopTone, type HopView } from './hop-views';

const INK = '#1b2029';
const HOP_COLOURS: Readonly<Record<HopTone, string>> = {
  plain: '#7a8394',
  info: '#1f5fe0',
  error: '#c42a2a',
  unconditional: INK,
  success: '#12793f',
  failure: '#c42a2a',
};
const MARGIN = 24;
const LINE_HEIGHT = 16;
const LETTER_WIDTH = 6.6;
const NAME_LETTERS = 20;

export interface Picture {
  readonly svg: string;
  readonly width: number;
  readonly height: number;
}

export function drawFlow(flow: Flow): Picture {
  const places = new Map(flow.nodes.map((node) => [node.name, centreOf(node)]));
  const corners = [...flow.nodes.flatMap(nodeCorners), ...flow.notes.flatMap(noteCorners)];
  const span = (axis: 'x' | 'y'): [number, number] => {
    const values = corners.length > 0 ? corners.map((corner) => corner[axis]) : [0];
    const least = Math.min(...values) - MARGIN;
    return [least, Math.ceil(Math.max(...values) + MARGIN - least)];
  };
  const [[x, width], [y, height]] = [span('x'), span('y')];
  const content = [
    tag('rect', { x, y, width, height, fill: 'white' }),
    ...flow.notes.map(drawNote),
    ...hopViews(flow).map((hop) => drawHop(hop, places.get(hop.from)!, places.get(hop.to)!)),
    ...flow.nodes.map((node) => drawNode(flow, node)),
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `${x} ${y} ${width} ${height}`,
    width,
    height,
    'font-family': 'Inter, Helvetica, Arial, sans-serif',
    'font-size': 12,
  };
  return { svg: tag('svg', root, content.join('\n')), width, height };
}

function nodeCorners({ x, y, name }: FlowNode): Point[] {
  const lines = wrap(name);
  const overhang = Math.max(0, (widthOf(lines) - NODE_SIZE) / 2);
  return [
    { x: x - overhang, y },
    { x: x + NODE_SIZE + overhang, y: y + NODE_SIZE + lines.length * LINE_HEIGHT },
  ];
}

function noteCorners({ x, y, width, height, text }: Note): Point[] {
  const lines = text.split('\n');
  const size = {
    x: Math.max(width, widthOf(lines) + 18),
    y: Math.max(height, lines.length * LINE_HEIGHT + 12),
  };
  return [
    { x, y },
    { x: x + size.x, y: y + size.y },
  ];
}

function drawNote(note: Note): string {
  const [{ x, y }, end] = noteCorners(note);
  const paper = { x, y, width: end.x - x, height: end.y - y, rx: 6, fill: '#fff8d9', stroke: '#ebdc97' };
  return tag('rect', paper) + drawText(note.text.split('\n'), { x: x + 9, y: y + 18 }, 'start', INK);
}

function drawNode(flow: Flow, node: FlowNode): string {
  const { icon, hue } = lookOf(declarationOf(flow.kind, node));
  const { x, y } = node;
  const colours = { fill: `hsl(${hue}, 85%, 95.5%)`, stroke: `hsl(${hue}, 45%, 74%)` };
  return (
    tag('rect', { x, y, width: NODE_SIZE, height: NODE_SIZE, rx: 12, ...colours }) +
    drawIcon(icon, centreOf(node), 24, `hsl(${hue}, 70%, 36%)`) +
    drawText(wrap(node.name), { x: x + NODE_SIZE / 2, y: y + NODE_SIZE + LINE_HEIGHT }, 'middle', INK)
  );
}

function drawHop(hop: HopView, from: Point, to: Point): string {
  const { line, head, middle } = hopArrow(from, to, hop.hasOpposite);
  const colour = hop.enabled ? HOP_COLOURS[hop.tone] : '#c9ced7';
  const dashes = hop.enabled && hop.tone !== 'error' ? 'none' : '5 4';
  const icon = hopIcon(hop);
  const disc = tag('circle', { cx: middle.x, cy: middle.y, r: 9, fill: 'white', stroke: colour });
  return (
    tag('path', { d: line, stroke: colour, 'stroke-width': 1.6, 'stroke-dasharray': dashes }) +
    tag('path', { d: head, fill: colour }) +
    (icon ? disc + drawIcon(icon, middle, 11, colour) : '') +
    (hop.label ? drawText([hop.label], { x: middle.x, y: middle.y - (icon ? 14 : 7) }, 'middle', colour) : '')
  );
}

function drawIcon(icon: IconNode, { x, y }: Point, size: number, stroke: string): string {
  const pen = {
    fill: 'none',
    stroke,
    'stroke-width': 2,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
  };
  const transform = `translate(${x - size / 2} ${y - size / 2}) scale(${size / 24})`;
  return tag('g', { transform, ...pen }, icon.map(([name, attributes]) => tag(name, attributes)).join(''));
}

function drawText(lines: readonly string[], { x, y }: Point, anchor: string, fill: string): string {
  // Centred text stands on the canvas, where a white edge keeps hops from crossing it out.
  const edge =
    anchor === 'middle'
      ? { stroke: 'white', 'stroke-width': 4, 'stroke-linejoin': 'round', 'paint-order': 'stroke' }
      : {};
  const style = { 'text-anchor': anchor, fill, 'xml:space': 'preserve', ...edge };
  return lines
    .map((line, row) => tag('text', { x, y: y + row * LINE_HEIGHT, ...style }, escape(line)))
    .join('');
}

function wrap(name: string): string[] {
  const lines = name.match(new RegExp(`\\S.{0,${NAME_LETTERS - 1}}(?=\\s|$)|\\S+`, 'g'));
  return lines ?? [name];
}

function widthOf(lines: readonly string[]): number {
  return Math.max(...lines.map(({ length }) => length)) * LETTER_WIDTH;
}

function tag(name: string, attributes: Readonly<Record<string, unknown>>, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escape(String(value))}"`);
  return `<${name}${written.join('')}>${content}</${name}>`;
}

function escape(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
