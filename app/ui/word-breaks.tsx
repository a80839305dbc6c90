import type { ReactNode } from 'react';

/** Lets a name such as NetFloorArea break between its words. */
export const withWordBreaks = (name: string): ReactNode =>
  Array.from(name.matchAll(/.+?(?:(?<=[a-z_.])(?=[A-Z])|$)/gs), ({ 0: word, index }) => [<wbr key={index} />, word]);
