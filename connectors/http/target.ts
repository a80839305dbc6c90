import ipaddr from 'ipaddr.js';
import { invalid, type Problem } from '../../core/problem.ts';

/** Names with these endings never resolve on the public internet, nor does a name without a dot. */
const PRIVATE_NAME = /^[^.]*$|\.(localhost|localdomain|local|internal|intranet|lan|home|corp|private|arpa)$/;

const invalidTarget = (detail: string): Problem => invalid('invalid-target', detail);

function isPublic(hostname: string): boolean {
  // The URL parser has already rewritten decimal, octal and hexadecimal addresses in their usual form.
  const host = hostname.replace(/^\[|\]$/g, '').replace(/\.+$/, '');
  if (!ipaddr.isValid(host)) return !PRIVATE_NAME.test(host);
  const address = ipaddr.parse(host);
  const routed = address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR('2000::/3'));
  return routed && address.range() === 'unicast';
}

/**
 * Parses an address that a webhook or tracker is to call, or throws a problem that says why it may not. Only the text
 * is judged: no name is resolved.
 */
export function checkTarget(address: string, env: { STOREYBOARD_ALLOW_PRIVATE_TARGETS?: string }): URL {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol))
    throw invalidTarget('The address must be a URL that starts with https://.');
  if (url.username || url.password) throw invalidTarget('The address must not hold a user name or password.');
  if (env.STOREYBOARD_ALLOW_PRIVATE_TARGETS === '1') return url;
  const unless = 'unless the operator sets STOREYBOARD_ALLOW_PRIVATE_TARGETS=1';
  if (url.protocol !== 'https:') throw invalidTarget(`The address must use https, ${unless}.`);
  if (!isPublic(url.hostname))
    throw invalidTarget(`${url.hostname} is not a public address, which it must be ${unless}.`);
  return url;
}
