import { expect, test } from 'vitest';
import { ProgressBar } from '../../cli/terminal/progress.ts';

function written(isTTY) {
  const lines = [];
  const bar = new ProgressBar({ isTTY, write: (text) => lines.push(text) });
  for (let step = 0; step <= 1000; step++) bar.show({ phase: 'uploading', progress: step / 1000, bytesSent: step });
  bar.clear();
  return lines;
}

test('a terminal gets one line, redrawn for each per cent and cleared at the end', () => {
  const lines = written(true);
  expect(lines).toHaveLength(102);
  expect(lines[50]).toBe(`\r\x1b[KUploading [${'#'.repeat(15)}${'-'.repeat(15)}]  50%`);
  expect(lines.at(-1)).toBe('\r\x1b[K');
});

test('a log gets a plain line for each quarter', () => {
  expect(written(false).map((line) => line.match(/^Uploading \[[#-]+\] +(\d+)%\n$/)[1])).toEqual([
    '0',
    '25',
    '50',
    '75',
    '100',
  ]);
});
