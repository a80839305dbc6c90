import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useOpenModel } from '../workspace/context.ts';
import type { Meshes, MeshingMessage } from './meshing/messages.ts';

interface MeshingState {
  meshes: Meshes | undefined;
  /** The progress runs from 0 to 1, and is undefined while the file is downloaded. */
  progress: number | undefined;
  error: Error | null;
}

/** The worker is ended afterwards, to give its memory back. */
async function meshInWorker(file: Blob, signal: AbortSignal, onProgress: (progress: number) => void): Promise<Meshes> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./meshing/worker.ts', import.meta.url), { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      worker.onerror = () => reject(new Error('Part of the page could not be fetched. Reload it when you are online.'));
      worker.onmessage = ({ data }: MessageEvent<MeshingMessage>) => {
        if ('progress' in data) onProgress(data.progress);
        else if ('meshes' in data) resolve(data.meshes);
        else reject(new Error(data.error));
      };
      worker.postMessage(file);
      onProgress(0);
    });
  } finally {
    worker.terminate();
  }
}

/** Downloads the current revision's file and builds its meshes. */
export function useMeshes(): MeshingState {
  const { model, revision } = useOpenModel();
  const [progress, setProgress] = useState<number>();
  const { data, error, failureReason } = useQuery({
    queryKey: ['meshes', model.id, revision.id],
    async queryFn({ client, signal }) {
      // Meshes are large, so only one revision's are held.
      client.removeQueries({ queryKey: ['meshes'], type: 'inactive' });
      setProgress(undefined);
      const file = await (await model.revisions.ifc(revision.id)).blob();
      return meshInWorker(file, signal, setProgress);
    },
    // Going back and forth between the plan and 3D builds nothing twice.
    staleTime: Infinity,
    gcTime: Infinity,
  });
  // Once meshing has begun, the failure of an earlier download no longer matters.
  return { meshes: data, progress, error: progress === undefined ? failureReason : error };
}
