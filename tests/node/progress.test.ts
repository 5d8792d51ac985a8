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
