// Simulated time, in cycles. An instruction takes one, and a processor that is only waiting skips ahead.

import type { StateKeeper } from './history/state';

export interface Alarm {
  /** Infinity while it is not set. */
  time: number;
  readonly ring: () => void;
}

export class Clock {
  skipped = 0;
  private readonly alarms: Alarm[] = [];

  constructor(
    private readonly cpu: { readonly instructions: number },
    private readonly state: StateKeeper,
  ) {
    state.keep(this);
  }

  get now(): number {
    return this.cpu.instructions + this.skipped;
  }

  get untilNextAlarm(): number {
    let next = Infinity;
    for (const { time } of this.alarms) next = Math.min(next, time);
    return next - this.now;
  }

  createAlarm(ring: () => void): Alarm {
    const alarm = this.state.keep({ time: Infinity, ring });
    this.alarms.push(alarm);
    return alarm;
  }

  skip(cycles: number): void {
    this.skipped += cycles;
  }

  /** Says whether there were any. */
  ringDueAlarms(): boolean {
    let rang = false;
    for (const alarm of this.alarms) {
      if (alarm.time > this.now) continue;
      alarm.time = Infinity;
      alarm.ring();
      rang = true;
    }
    return rang;
  }
}
