import { LIMITS, type ModelClient, type UploadProgress } from '@storeyboard/sdk';
import { useSyncExternalStore } from 'react';
import { ExternalStore } from '../ui/external-store.ts';

export const IFC_FILE_TYPES = '.ifc,.ifczip,.zip';
export const MAX_IFC_SIZE_TEXT = `${LIMITS.ifcBytes / 1024 ** 3} GiB`;

interface RunningUpload {
  file: File;
  progress?: UploadProgress;
  error?: Error;
  /** Stops the upload, or clears its error. */
  dismiss(): void;
}

/** Holds each model's upload outside React, because it goes on while its user looks at other pages. */
const uploads = new ExternalStore(new Map<string, RunningUpload>());

addEventListener('beforeunload', (event) => {
  if ([...uploads.get().values()].some(({ progress, error }) => !error && progress?.phase !== 'reading'))
    event.preventDefault();
});

export const useUpload = (model: string): RunningUpload | undefined =>
  useSyncExternalStore(uploads.subscribe, () => uploads.get().get(model));

/** Starts to upload a new revision. Pass the id of a failed upload in parts as `resume` to continue it. */
export function startUpload(model: ModelClient, file: File, resume?: string): void {
  uploads.get().get(model.id)?.dismiss();
  const stop = new AbortController();
  const change = (work: (all: Map<string, RunningUpload>) => void): void => {
    if (stop.signal.aborted) return;
    const all = new Map(uploads.get());
    work(all);
    uploads.set(all);
  };
  const dismiss = (): void => {
    change((all) => all.delete(model.id));
    stop.abort();
  };
  const show = (state: Partial<RunningUpload>): void =>
    change((all) => all.set(model.id, { ...all.get(model.id), file, dismiss, ...state }));
  show({});
  model
    .upload(file, { resume, signal: stop.signal, onProgress: (progress) => show({ progress }) })
    .then(dismiss, (error) => show({ error }));
}
