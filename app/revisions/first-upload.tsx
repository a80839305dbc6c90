import type { ModelClient } from '@storeyboard/sdk';
import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCan } from '../project/context.ts';
import { DropZone, FileButton } from '../ui/files.tsx';
import { Empty } from '../ui/states.tsx';
import { UploadCard } from './upload-card.tsx';
import { IFC_FILES, MAX_IFC_SIZE_TEXT, startUpload, useUpload } from './uploads.ts';

/** A model before its first revision is ready. It opens by itself then, for everyone who is waiting. */
export function FirstUpload({ model }: { model: ModelClient }): ReactNode {
  const can = useCan();
  const mayUpload = can('editor');
  const upload = useUpload(model.id);
  const start = (file?: File): unknown => file && startUpload(model, file);
  const choose = mayUpload && (
    <FileButton className="primary" accept={IFC_FILES} onFile={start}>
      Choose an IFC file
    </FileButton>
  );
  return (
    <DropZone className="centred" prompt="Drop to upload" onFiles={mayUpload ? ([file]) => start(file) : undefined}>
      <div className="stack first-upload">
        <UploadCard model={model} />
        {(!upload || upload.error) && (
          <Empty icon={FileUp} title="This model has no file yet" action={choose}>
            {mayUpload
              ? `Drop an .ifc or .ifczip file here: IFC2X3, IFC4 or IFC4X3, up to ${MAX_IFC_SIZE_TEXT}.`
              : 'It will open here as soon as an editor has uploaded one.'}
          </Empty>
        )}
      </div>
    </DropZone>
  );
}
