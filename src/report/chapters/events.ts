import { groupBy } from '../../base/group-by.js';
import type { Block, Cell, Mark } from '../document/document.js';
import { count } from '../document/numbers.js';
import { timeFormatter } from '../document/time.js';
import type { NightEvent } from '../document/types.js';
import { shortened } from '../../text/display.js';

const MAX_ROWS = 200;
const MAX_ROW_TEXT_LENGTH = 600;
const MAX_MARK_TEXT_LENGTH = 100;

const inOrder = (events: NightEvent[]): NightEvent[] => events.toSorted((a, b) => a.timeMs - b.timeMs);

/** A row for each event; where they are many, one for all that read alike. */
export function eventBlocks(events: NightEvent[], timeZone: string): Block[] {
  if (events.length === 0) return [];
  const time = timeFormatter(timeZone);
  const sorted = inOrder(events);
  const groups =
    events.length > MAX_ROWS
      ? groupBy(sorted, ({ kind, board, text }) => [kind, board, text])
      : sorted.map((event) => [event]);
  const rows = groups.slice(0, MAX_ROWS).map((group): Cell[] => {
    const [{ timeMs, kind, board, text }] = group;
    const repeats =
      group.length > 1 ? ` (${count(group.length)} times, until ${time(group[group.length - 1].timeMs)})` : '';
    return [
      time(timeMs),
      kind === 'fault' ? { text: 'Fault', status: 'warnings' } : { text: 'Missed', status: 'fail' },
      board ?? 'All',
      shortened(text, MAX_ROW_TEXT_LENGTH) + repeats,
    ];
  });
  const unlisted = groups.slice(MAX_ROWS).flat().length;
  const note =
    unlisted > 0 ? `${count(unlisted)} more are marked in the trends and listed in journal.jsonl.` : undefined;
  return [
    { kind: 'heading', text: 'Faults and missed slots' },
    { kind: 'table', columns: [`Time (${timeZone})`, 'Event', 'Board', 'What happened'], rows, note },
  ];
}

/** Where events are many, those of one board and kind that fall in the same stretch of the night share a mark. */
export function marksOf(events: NightEvent[], stretches: number): Mark[] {
  const sorted = inOrder(events);
  const stretchMs = events.length > stretches ? (sorted[sorted.length - 1].timeMs - sorted[0].timeMs) / stretches : 0;
  const groups = groupBy(sorted, ({ kind, board, timeMs }) => [kind, board, Math.floor(timeMs / (stretchMs || 1))]);
  return groups.map(([{ timeMs, kind, board, text }, ...others]) => ({
    timeS: timeMs / 1000,
    kind,
    board,
    text: shortened(text, MAX_MARK_TEXT_LENGTH) + (others.length > 0 ? ` (and ${count(others.length)} more)` : ''),
  }));
}
