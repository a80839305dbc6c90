import { leaf, type Tag } from '../../xml/write.ts';
import type { Attachment } from '../topic.ts';

/** Turns blank text into undefined: BCF 3.0 allows none anywhere, and 2.1 has no use for it. */
export const stated = (value: string | null | undefined): string | undefined =>
  value && /[^ \t\r\n]/.test(value) ? value : undefined;

export const textTag = (name: string, value: string | null | undefined): Tag[] => leaf(name, stated(value));

/** Returns where an attachment lies that is referred to by path. The name is made safe to unpack on any system. */
export function attachmentPath({ id, filename }: Attachment): string {
  const name = filename.replace(/[\p{Cc}\\/:*?"<>|]/gu, '_').replace(/[. ]+$/, '');
  return `attachments/${id}/${name || 'file'}`;
}
