import { emptyMetrics } from '$lib/engine/pipeline/copy-state';
import { expect, test, vi } from 'vitest';
import { Progress } from '../../src/node/hop-run/progress';

test('progress shows only in a long run, fits the terminal, and is erased at the end', () => {
  vi.useFakeTimers();
  const written = [];
  const progress = new Progress({ columns: 24, write: (text) => written.push(text) });
  progress.update(
    0,
    ['read', 'write'].map((transform) => ({ ...emptyMetrics({ transform, copy: 0 }), input: 1_234_567 })),
  );
  vi.advanceTimersByTime(900);
  expect(written).toEqual([]);
  vi.advanceTimersByTime(100);
  progress.close();
  expect(written).toEqual(['\r\x1b[2K1 s | read 1,234,567 | ', '\r\x1b[2K']);
  vi.useRealTimers();
});

test('a file being read gives a bar and the time left, which go when its pipeline ends', () => {
  vi.useFakeTimers();
  let line;
  const progress = new Progress({ columns: 80, write: (text) => (line = text.slice(5)) });
  const read = { ...emptyMetrics({ transform: 'read', copy: 0 }), input: 7 };
  for (let quarter = 1; quarter <= 40; quarter++) {
    progress.update(1, [{ ...read, progress: { done: quarter, total: 128 } }]);
    vi.advanceTimersByTime(250);
  }
  expect(line).toBe('10 s | [###---------] 31%, about 20 s left | read 7');
  progress.update(1, [{ ...read, ended: 1 }]);
  vi.advanceTimersByTime(1000);
  expect(line).toBe('11 s');
  progress.close();
  vi.useRealTimers();
});

test('a remote run shows how much has been sent', () => {
  vi.useFakeTimers();
  let line;
  const progress = new Progress({ columns: 80, write: (text) => (line = text.slice(5)) });
  progress.showRemote({ server: 'far', phase: 'sending', bytes: { done: 1.5e6, total: 4e7 } });
  vi.advanceTimersByTime(1000);
  expect(line).toBe('1 s | sending 1.5 of 40.0 MB');
  progress.close();
  vi.useRealTimers();
});
