import type { ModelClient } from '@storeyboard/sdk';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { errorMessage, isOffline } from '../queries/errors.ts';
import { Button } from '../ui/button.tsx';
import { formatFileSize } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { startUpload, useUpload } from './uploads.ts';

export function UploadCard({ model }: { model: ModelClient }): ReactNode {
  const upload = useUpload(model.id);
  if (!upload) return null;
  const { file, progress, error, dismiss } = upload;
  const isReading = progress?.phase === 'reading';
  const share = progress?.progress ?? 0;
  const retry = isOffline(error) && (
    <Button className="small" onClick={() => startUpload(model, file, progress?.upload)}>
      Try again
    </Button>
  );
  return (
    <section className="card card-row stack tight" aria-label="Upload">
      <div className="row">
        <strong className="truncate">{file.name}</strong>
        <span className="hint grow">{formatFileSize(file.size)}</span>
        {(error || !isReading) && (
          <Button icon={X} className="small" label={error ? 'Close' : 'Cancel the upload'} onClick={dismiss} />
        )}
      </div>
      {error ? (
        <Notice tone="danger" action={retry}>
          {errorMessage(error)}
        </Notice>
      ) : (
        <>
          <progress aria-label="Progress of the upload" value={(Number(isReading) + share) / 2} />
          <p className="hint">
            {isReading ? 'Reading the model' : 'Uploading'}… {Math.round(share * 100)}%
          </p>
        </>
      )}
    </section>
  );
}
