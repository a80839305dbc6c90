import { LRUCache } from 'lru-cache';
import type { PinScene } from '../pin-viewpoint.ts';
import { drawPinPicture, type PinPictureLayers } from './pin-picture.ts';

/** The cached plans may be this long as JSON, together. Parsed, a plan takes several times as much memory. */
const MAX_CACHED_CHARACTERS = 4_000_000;
/**
 * The next two limits keep an export of a full project within one request's CPU time. Further pictures show the marker
 * alone.
 */
const MAX_PICTURES_DRAWN = 2000;
const MAX_PLANS_READ = 200;

/** Streams a storey's plan as JSON, or returns undefined if it has not been drawn. */
export type PlanReader = (plan: {
  model: string;
  revision: string;
  storey: string;
}) => Promise<ReadableStream<Uint8Array> | undefined>;

/** Draws the snapshots of the viewpoints that are made of pins, since some tools refuse a viewpoint without one. */
export class PinSnapshots {
  readonly #readPlan: PlanReader;
  readonly #plans = new LRUCache<string, { layers?: PinPictureLayers }>({ maxSize: MAX_CACHED_CHARACTERS });
  #picturesDrawn = 0;
  #plansRead = 0;
  #markerOnlyPicture: Uint8Array | undefined;

  constructor(readPlan: PlanReader) {
    this.#readPlan = readPlan;
  }

  async draw(scene: PinScene): Promise<Uint8Array> {
    const layers = scene.bounds && this.#picturesDrawn < MAX_PICTURES_DRAWN ? await this.#layersOf(scene) : undefined;
    if (layers) {
      this.#picturesDrawn++;
      return drawPinPicture(scene.pin, scene.bounds, layers);
    }
    this.#markerOnlyPicture ??= drawPinPicture(scene.pin);
    return this.#markerOnlyPicture;
  }

  async #layersOf({ pin: { model, storey }, revision }: PinScene): Promise<PinPictureLayers | undefined> {
    if (!storey || !revision) return undefined;
    const key = `${revision} ${storey}`;
    if (!this.#plans.has(key) && this.#plansRead++ < MAX_PLANS_READ) {
      const json = await readCacheableText(await this.#readPlan({ model, revision, storey }));
      this.#plans.set(key, { layers: json ? JSON.parse(json) : undefined }, { size: json.length || 1 });
    }
    return this.#plans.get(key)?.layers;
  }
}

/** Returns empty text for a plan that is missing, or too large to cache. */
async function readCacheableText(stream: ReadableStream<Uint8Array> | undefined): Promise<string> {
  let text = '';
  for await (const piece of stream?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += piece;
    if (text.length > MAX_CACHED_CHARACTERS) return '';
  }
  return text;
}
