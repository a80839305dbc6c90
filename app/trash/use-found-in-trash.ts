import type { Board } from '@storeyboard/sdk';
import { useEffect, useState } from 'react';
import { isTrashedError } from './errors.ts';

/**
 * Tells whether a board that opened from this device's copy has found its project in the trash. One that has been
 * online does not count, so that it stays on the screen with what its user was typing.
 */
export function useFoundInTrash(board: Board | undefined): boolean {
  const [isFound, setIsFound] = useState(false);
  useEffect(() => {
    let wasOnline = false;
    const update = (): void => {
      const status = board?.status();
      wasOnline ||= Boolean(status?.online);
      setIsFound(!wasOnline && isTrashedError(status?.error));
    };
    update();
    return board?.subscribe(update);
  }, [board]);
  return isFound;
}
