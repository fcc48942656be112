import { useElementSize } from '@mantine/hooks';
import { type PointerEvent, type ReactNode, useState } from 'react';
import type { Statistics } from '../../../shared/api/overview.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';
import { CLOCK } from '../../ui/format.ts';

type Point = Statistics['points'][number];

const HEIGHT = 200;
const MARGIN = { top: 8, bottom: 24, left: 40 };
const PLOT_HEIGHT = HEIGHT - MARGIN.top - MARGIN.bottom;
const LABEL_WIDTH = 84;
const HOUR = 3_600_000;

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact' });

const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

/** A round number at or above `highest`, whose half is whole too. */
function scaleTop(highest: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(highest, 10)));
  return Math.round(([1, 1.2, 1.6, 2, 3, 4, 6, 8].find((factor) => factor * magnitude >= highest) ?? 10) * magnitude);
}

function spanOf({ time }: Point, step: number): string {
  return `${DAY.format(time)}, ${CLOCK.format(time)} to ${CLOCK.format(time + step)}`;
}

/** The points that get a label: whole hours or the starts of days, as many as fit. */
function labelled({ points, step }: Statistics, width: number): { index: number; label: string }[] {
  const showsDays = step > HOUR;
  const all = points.map(({ time }, index) => ({ index, time, label: (showsDays ? DAY : CLOCK).format(time) }));
  const candidates = all.filter(({ index, time, label }) => {
    if (showsDays) return index > 0 && label !== all[index - 1]?.label;
    return step < HOUR / 2 || new Date(time).getMinutes() < 30;
  });
  const every = Math.ceil(candidates.length / Math.max(1, Math.floor(width / LABEL_WIDTH)));
  const hasRoom = (index: number): boolean => (1 - index / points.length) * width > LABEL_WIDTH / 3;
  return candidates.filter(({ index }, position) => position % every === 0 && hasRoom(index));
}

function FiguresTable({ points, step }: Statistics): ReactNode {
  return (
    <details className="chart-table">
      <summary>Show as a table</summary>
      <table>
        <thead>
          <tr>
            <th>Time</th>
            <th>Requests</th>
            <th>Blocked</th>
          </tr>
        </thead>
        <tbody>
          {points
            .filter(({ requests }) => requests > 0)
            .map((point) => (
              <tr key={point.time}>
                <td>{spanOf(point, step)}</td>
                <td>{formatCount(point.requests)}</td>
                <td>{formatCount(point.blocked)}</td>
              </tr>
            ))}
        </tbody>
      </table>
    </details>
  );
}

/** A bar for each span of time, with its blocked part at the foot. */
export function Chart({ statistics }: { readonly statistics: Statistics }): ReactNode {
  const { points, step } = statistics;
  const { ref, width } = useElementSize();
  const [pointedAt, setPointedAt] = useState<number>();
  const plotWidth = Math.max(1, width - MARGIN.left);
  const pitch = plotWidth / points.length;
  const highest = Math.max(...points.map(({ requests }) => requests));
  const top = scaleTop(highest);
  const yOf = (count: number): number => MARGIN.top + PLOT_HEIGHT * (1 - count / top);
  const bar = (index: number, count: number, className: string): ReactNode => {
    // One request among thousands still shows.
    const height = count === 0 ? 0 : Math.max(2, yOf(0) - yOf(count));
    const x = MARGIN.left + (index + 0.12) * pitch;
    return <rect className={className} x={x} y={yOf(0) - height} width={pitch * 0.76} height={height} rx={1.5} />;
  };
  const follow = ({ clientX, currentTarget }: PointerEvent): void =>
    setPointedAt(Math.floor((clientX - currentTarget.getBoundingClientRect().left - MARGIN.left) / pitch));
  const pointed = points[pointedAt ?? -1];
  return (
    <div ref={ref}>
      <div className="chart-legend">
        <span className="chart-key">Not blocked</span>
        <span className="chart-key blocked">Blocked</span>
        <span className="chart-readout">
          {pointed &&
            `${spanOf(pointed, step)}: ${counted(pointed.requests, 'request')}, ${formatCount(pointed.blocked)} blocked`}
        </span>
      </div>
      <svg
        className="chart"
        height={HEIGHT}
        role="img"
        aria-label={`Requests and blocks over time, with at most ${counted(highest, 'request')} in one bar. A table follows.`}
        onPointerMove={follow}
        onPointerDown={follow}
        onMouseLeave={() => setPointedAt(undefined)}
      >
        {[0, top / 2, top].map((count) => (
          <g key={count}>
            <line x1={MARGIN.left} x2="100%" y1={yOf(count)} y2={yOf(count)} />
            <text x={MARGIN.left - 8} y={yOf(count) + 4} textAnchor="end">
              {COMPACT.format(count)}
            </text>
          </g>
        ))}
        {points.map((point, index) => (
          <g key={point.time} opacity={pointed && pointed !== point ? 0.55 : 1}>
            {bar(index, point.requests, 'chart-all')}
            {bar(index, point.blocked, 'chart-blocked')}
          </g>
        ))}
        {labelled(statistics, plotWidth).map(({ index, label }) => (
          <text key={index} x={MARGIN.left + index * pitch} y={HEIGHT - 6} textAnchor="middle">
            {label}
          </text>
        ))}
      </svg>
      <FiguresTable {...statistics} />
    </div>
  );
}
