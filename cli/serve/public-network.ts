import { getCACertificates } from 'node:tls';
import type { V4WorkerOptions } from 'miniflare';

const OUTBOUND_WORKER = 'public-network';

/**
 * Lets a Worker reach public addresses only. workerd checks the address that a name resolves to, as it connects.
 * Miniflare's own network allows private ones too, and it takes another only as a binding of a second Worker.
 */
export function restrictToPublicNetwork(worker: V4WorkerOptions): V4WorkerOptions[] {
  // As on Miniflare's own network, NODE_EXTRA_CA_CERTS counts. On Windows workerd finds no certificates by itself.
  const trustedCertificates = getCACertificates(process.platform === 'win32' ? 'default' : 'extra');
  return [
    { ...worker, outboundService: OUTBOUND_WORKER },
    {
      name: OUTBOUND_WORKER,
      compatibilityDate: worker.compatibilityDate,
      modules: true,
      script: 'export default { fetch: (request, env) => env.NETWORK.fetch(request) };',
      serviceBindings: {
        NETWORK: { network: { allow: ['public'], tlsOptions: { trustBrowserCas: true, trustedCertificates } } },
      },
    },
  ];
}
