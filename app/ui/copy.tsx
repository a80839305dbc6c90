import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Field } from './form.tsx';
import { notify } from './toasts.tsx';

export async function copyToClipboard(text: string): Promise<void> {
  if (!navigator.clipboard) throw new Error('The browser allows copying only over https. Select the text and copy it.');
  await navigator.clipboard.writeText(text);
  notify('Copied.');
}

export function CopyField({ label, value }: { label: string; value: string }): ReactNode {
  return (
    <div className="row" style={{ alignItems: 'flex-end' }}>
      <Field label={label} value={value} readOnly onFocus={({ target }) => target.select()} />
      <Button icon={Copy} onClick={() => copyToClipboard(value)}>
        Copy
      </Button>
    </div>
  );
}
