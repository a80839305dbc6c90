import type { ModelClient } from '@storeyboard/sdk';
import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCan } from '../project/context.ts';
import { DropZone, FileButton } from '../ui/files.tsx';
import { EmptyState } from '../ui/states.tsx';
import { UploadCard } from './upload-card.tsx';
import { IFC_FILE_TYPES, MAX_IFC_SIZE_TEXT, startUpload, useUpload } from './uploads.ts';

/** Stands in for a model that has no revision yet. Once one is ready, the model opens for everyone who is waiting. */
export function FirstUpload({ model }: { model: ModelClient }): ReactNode {
  const can = useCan();
  const mayUpload = can('editor');
  const upload = useUpload(model.id);
  const start = (file?: File): unknown => file && startUpload(model, file);
  const choose = mayUpload && (
    <FileButton className="primary" accept={IFC_FILE_TYPES} onFile={start}>
      Choose an IFC file
    </FileButton>
  );
  return (
    <DropZone className="centred" prompt="Drop to upload" onFiles={mayUpload ? ([file]) => start(file) : undefined}>
      <div className="stack first-upload">
        <UploadCard model={model} />
        {(!upload || upload.error) && (
          <EmptyState icon={FileUp} title="This model has no file yet" action={choose}>
            {mayUpload
              ? `Drop an .ifc or .ifczip file here: IFC2X3, IFC4 or IFC4X3, up to ${MAX_IFC_SIZE_TEXT}.`
              : 'It will open here as soon as an editor has uploaded one.'}
          </EmptyState>
        )}
      </div>
    </DropZone>
  );
}
