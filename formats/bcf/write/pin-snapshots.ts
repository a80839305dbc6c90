import { LRUCache } from 'lru-cache';
import type { PinScene } from '../pin-viewpoint.ts';
import { drawPinPicture, type PinPictureLayers } from './pin-picture.ts';

/** Of JSON; parsed, a plan takes several times as much. */
const CACHED_CHARACTERS = 4_000_000;
/** These keep an export of 20,000 pins within one request's CPU time. Further pictures show the marker alone. */
const MOST_DRAWN = 2000;
const MOST_PLANS_READ = 200;

/** Streams a storey's plan as JSON, or returns undefined if it has not been drawn. */
export type PlanReader = (plan: {
  model: string;
  revision: string;
  storey: string;
}) => Promise<ReadableStream<Uint8Array> | undefined>;

/** Draws the snapshots of the viewpoints that are made of pins, since some tools refuse a viewpoint without one. */
export class PinSnapshots {
  readonly #readPlan: PlanReader;
  readonly #plans = new LRUCache<string, { drawing?: PinPictureLayers }>({ maxSize: CACHED_CHARACTERS });
  #drawn = 0;
  #plansRead = 0;
  #markerAlone: Uint8Array | undefined;

  constructor(readPlan: PlanReader) {
    this.#readPlan = readPlan;
  }

  async of(scene: PinScene): Promise<Uint8Array> {
    const drawing = scene.around && this.#drawn < MOST_DRAWN ? await this.#drawingOf(scene) : undefined;
    if (drawing) {
      this.#drawn++;
      return drawPinPicture(scene.pin, scene.around, drawing);
    }
    this.#markerAlone ??= drawPinPicture(scene.pin);
    return this.#markerAlone;
  }

  async #drawingOf({ pin: { model, storey }, revision }: PinScene): Promise<PinPictureLayers | undefined> {
    if (!storey || !revision) return undefined;
    const key = `${revision} ${storey}`;
    if (!this.#plans.has(key) && this.#plansRead++ < MOST_PLANS_READ) {
      const json = await textWithin(await this.#readPlan({ model, revision, storey }));
      this.#plans.set(key, { drawing: json ? JSON.parse(json) : undefined }, { size: json.length || 1 });
    }
    return this.#plans.get(key)?.drawing;
  }
}

/** Empty for a plan that is missing, or too large to hold. */
async function textWithin(stream: ReadableStream<Uint8Array> | undefined): Promise<string> {
  let text = '';
  for await (const piece of stream?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += piece;
    if (text.length > CACHED_CHARACTERS) return '';
  }
  return text;
}
