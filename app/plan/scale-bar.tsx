import type { ReactNode } from 'react';

const MAX_WIDTH_PX = 130;

/** Shows the longest round distance that fits. */
export function ScaleBar({ scale }: { scale: number }): ReactNode {
  const power = 10 ** Math.floor(Math.log10(MAX_WIDTH_PX / scale));
  const metres = power * ([5, 2].find((step) => step * power * scale <= MAX_WIDTH_PX) ?? 1);
  return (
    <div className="scale-bar" aria-hidden>
      <span style={{ width: metres * scale }} />
      {Number(metres.toPrecision(1))} m
    </div>
  );
}
