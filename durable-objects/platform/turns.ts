// Objects that share an isolate share its memory, so they take turns at reading files. They poll rather than wait on
// each other's promises: an object can be reset at any moment, and would never pass the turn on.

interface Place {
  heardAt: number;
}

export interface Turn {
  /** Lets other requests run. */
  pause(): Promise<void>;
  readonly othersWait: boolean;
}

const GIVEN_UP_AFTER = 10_000;
const ASKS_EVERY = 10;

const queue = new Set<Place>();

function first(): Place | undefined {
  for (const place of queue) {
    if (Date.now() - place.heardAt < GIVEN_UP_AFTER) return place;
    queue.delete(place);
  }
  return undefined;
}

export async function inTurn<Result>(work: (turn: Turn) => Promise<Result>): Promise<Result> {
  const place = { heardAt: 0 };
  const wait = async (milliseconds: number): Promise<void> => {
    await scheduler.wait(milliseconds);
    queue.add(Object.assign(place, { heardAt: Date.now() }));
  };
  try {
    await wait(0);
    while (first() !== place) await wait(ASKS_EVERY);
    return await work({
      pause: () => wait(0),
      get othersWait() {
        return queue.size > 1;
      },
    });
  } finally {
    queue.delete(place);
  }
}
