import { quote } from '../../../core/problem.ts';

/** Names an object for a finding, as in `IfcWall "North"`. */
export const formatObjectName = (className: string, name: string | null): string =>
  name ? `${className} ${quote(name)}` : className;
