import type { EditState } from '@storeyboard/sdk';
import type { Tone } from '../ui/states.tsx';

/** Gives each state of an edit the label that its author sees. */
export const EDIT_STATES: Record<EditState, [label: string, tone: Tone]> = {
  conflict: ['Conflict', 'warning'],
  pending: ['Pending', 'accent'],
  applied: ['Adopted', 'good'],
  orphaned: ['Object removed', 'danger'],
};
