import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { formatShortCount } from '../ui/format';

export interface RateLine {
  readonly label: string;
  readonly colour: string;
}

/** `onPoint` is told which point the pointer is at. */
export function createRateChart(
  box: HTMLElement,
  lines: readonly RateLine[],
  onPoint: (index: number | undefined) => void,
): uPlot {
  // A canvas cannot read CSS variables, so the box wears the two colours.
  const { color, borderColor, fontFamily } = getComputedStyle(box);
  const axis = {
    stroke: color,
    font: `11px ${fontFamily}`,
    grid: { stroke: borderColor, width: 1 },
    ticks: { show: false },
  };
  const options: uPlot.Options = {
    width: box.clientWidth,
    height: box.clientHeight,
    padding: [10, 16, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false } },
    scales: { x: { time: false }, y: { range: (_, __, most) => [0, (most || 1) * 1.05] } },
    axes: [
      { ...axis, size: 26, space: 80, values: (_, ticks) => ticks.map((tick) => `${tick} s`) },
      { ...axis, size: 58, values: (_, ticks) => ticks.map(formatShortCount) },
    ],
    series: [
      {},
      ...lines.map(({ label, colour }) => ({ label, stroke: colour, width: 2, points: { show: false } })),
    ],
    hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
  };
  return new uPlot(options, [[], ...lines.map(() => [])], box);
}
