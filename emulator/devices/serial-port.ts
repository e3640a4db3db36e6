// What every UART and the PS/2 port have in common: bytes that wait to be read.

import type { ConsolePort } from '../boards/hardware';
import { bitField } from '../isa/status-fields';
import type { Host } from '../host/host';
import type { Device, DeviceRegister } from './device';
import type { InterruptSource } from './interrupts';

/** A program that looks this often, and sends nothing, is waiting for input. */
const WAITING_POLLS = 50;

export abstract class SerialPort implements Device, InterruptSource, ConsolePort {
  abstract readonly registers: readonly DeviceRegister[];
  protected abstract readonly interruptsOnInput: boolean;
  /** It has no limit, since a terminal gives a whole line at once. */
  protected readonly received: number[] = [];
  private polls = 0;

  constructor(
    private readonly host: Host,
    readonly name: string,
    readonly address: number,
  ) {
    host.state.keep(this);
  }

  get isInterrupting(): boolean {
    return this.interruptsOnInput && this.received.length > 0;
  }

  get awaits(): 'input' | undefined {
    return this.interruptsOnInput ? 'input' : undefined;
  }

  get wantsInput(): boolean {
    return this.received.length === 0 && (this.interruptsOnInput || this.polls >= WAITING_POLLS);
  }

  receive(bytes: Iterable<number>): void {
    for (const byte of bytes) this.received.push(byte);
    this.polls = 0;
  }

  protected poll(): void {
    if (this.received.length === 0) this.polls++;
  }

  protected take(): void {
    this.poll();
    this.received.shift();
  }

  protected send(byte: number): void {
    this.polls = 0;
    this.host.print(Uint8Array.of(byte));
  }
}

/** The data register of the DE1-SoC's ports. */
export const QUEUE_FIELDS = [
  bitField('DATA', 0, 8, 'The next byte'),
  bitField('RVALID', 15, 1, 'DATA is a byte that was received'),
  bitField('RAVAIL', 16, 16, 'How many bytes are waiting'),
];
export const queueWord = (byte: number | undefined, count: number): number =>
  byte === undefined ? 0 : byte | (1 << 15) | (Math.min(count, 0xffff) << 16);
