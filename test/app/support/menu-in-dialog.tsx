import '../../../app/ui/base.css';
import '../../../app/ui/controls.css';
import '../../../app/ui/layout.css';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Dialog } from '../../../app/ui/dialog.tsx';
import { Menu, MenuItem } from '../../../app/ui/menu.tsx';

/** No screen has a menu in a dialog, so this page stands in for one. The menu is taller than the dialog. */
function MenuInDialog() {
  const [isOpen, setIsOpen] = useState(true);
  const [chosen, setChosen] = useState('Nothing');
  if (!isOpen) return null;
  return (
    <Dialog title={`${chosen} chosen`} onClose={() => setIsOpen(false)}>
      <Menu label="Storeys">
        {['Roof', 'Second', 'First', 'Ground', 'Cellar'].map((name) => (
          <MenuItem key={name} onSelect={() => setChosen(name)}>
            {name}
          </MenuItem>
        ))}
      </Menu>
    </Dialog>
  );
}

createRoot(document.getElementById('root')).render(<MenuInDialog />);
