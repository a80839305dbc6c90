import type { TopicAttachment } from '../topic.ts';

/** Returns the path of an attachment that is referred to by path. Its name is made safe to unpack on any system. */
export function attachmentPath({ id, filename }: TopicAttachment): string {
  const name = filename.replace(/[\p{Cc}\\/:*?"<>|]/gu, '_').replace(/[. ]+$/, '');
  return `attachments/${id}/${name || 'file'}`;
}
