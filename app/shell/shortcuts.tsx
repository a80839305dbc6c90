import type { ReactNode } from 'react';
import { Dialog } from '../ui/dialog.tsx';

const KEYS: [keys: string[], effect: string][] = [
  [['/'], 'Search the model'],
  [['N'], 'New issue on the selection'],
  [['P'], 'Drop a pin'],
  [['2', '3'], 'Plan, 3D'],
  [['Page Up', 'Page Down'], 'Storey above, storey below'],
  [['←', '↑', '↓', '→'], 'Move in the tree, or pan the view'],
  [['+', '−', 'F'], 'Zoom in, zoom out, fit'],
  [['Enter'], 'Select, or drop the pin, at the middle of the plan'],
  [['Shift', 'Ctrl'], 'Add to the selection'],
  [['Ctrl Z'], 'Undo your last edit'],
  [['Ctrl Shift Z', 'Ctrl Y'], 'Redo'],
  [['Esc'], 'Cancel, or clear the selection'],
];

export function ShortcutsDialog({ onClose }: { onClose(): void }): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <ul className="stack tight">
        {KEYS.map(([keys, effect]) => (
          <li key={effect} className="row">
            <span className="grow">{effect}</span>
            {keys.map((key) => (
              <kbd key={key}>{key}</kbd>
            ))}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
