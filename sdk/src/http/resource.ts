import type { Transport } from './transport.ts';

/** A resource groups the calls under one project's or one model's path. */
export class Resource {
  protected readonly transport: Transport;
  protected readonly base: string;

  /** The SDK creates its resources itself; reach them through a `Storeyboard` client. */
  constructor(transport: Transport, base: string) {
    this.transport = transport;
    this.base = base;
  }
}
