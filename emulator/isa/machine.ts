// What an instruction's `execute` may do. The interpreter, the translator and the effects recorder each implement it.

import type { Architecture } from './architecture';
import type { Arithmetic, Word } from './arithmetic';
import type { Fields } from './fields';
import type { FloatUnit } from './float-unit';

export const CONDITION_FLAGS = ['N', 'Z', 'C', 'V'] as const;
export type Flag = (typeof CONDITION_FLAGS)[number];

/** How one value moves between a register and memory. */
export interface Access {
  readonly size: 1 | 2 | 4;
  readonly signed: boolean;
  /** Must be aligned even where other accesses need not be. */
  readonly strict?: boolean;
  /** Made with User mode's rights, whatever the mode. */
  readonly unprivileged?: boolean;
}

export const BYTE: Access = { size: 1, signed: false };
export const SIGNED_BYTE: Access = { size: 1, signed: true };
export const HALFWORD: Access = { size: 2, signed: false };
export const SIGNED_HALFWORD: Access = { size: 2, signed: true };
export const WORD: Access = { size: 4, signed: false };

/** What `read` and `write` reach besides r0 to r14. Sets of locations are bit masks. */
export const Location = {
  N: 16,
  Z: 17,
  C: 18,
  V: 19,
  /** The sticky saturation flag. */
  Q: 20,
  /** The four greater-or-equal flags of the parallel instructions. */
  GE: 21,
  /** The address of an open exclusive load, plus one; or 0. */
  monitor: 22,
  FPSCR: 23,
} as const;

export const LOCATION_COUNT = 24;

/** What an instruction asks for that only the computer around the CPU can answer. */
export type Request = 'supervisor-call' | 'breakpoint' | 'undefined' | 'no-coprocessor' | 'wait';

export type CoprocessorOperation = 'CDP' | 'MCR' | 'MRC' | 'MCRR';

/** Operations on modes and exceptions. Translated code leaves most of them to the interpreter. */
export interface SystemOperations<V> {
  /** `register` is 1 for the SPSR and 0 for the CPSR or, on Cortex-M, a special register's number. */
  readStatus(register: number): Word<V>;
  writeStatus(register: number, fields: number, value: Word<V>): void;
  /** CPS. `masks` has bits for A, I and F. */
  changeState(masks: number, disable: boolean, mode: number | undefined): void;
  setBigEndian(bigEndian: boolean): void;
  readBanked(register: number, mode: number): Word<V>;
  writeBanked(register: number, mode: number, value: Word<V>): void;
  /** Branches, with `status` or else the SPSR as the new CPSR. */
  returnFromException(address: Word<V>, status?: Word<V>): void;
  /** Not for the FPSCR, which is a location. */
  readFloatControl(register: number): Word<V>;
  writeFloatControl(register: number, value: Word<V>): void;
  /** `value` is what an MCR sends, and the result is what an MRC gets. */
  useCoprocessor(operation: CoprocessorOperation, fields: Fields, value?: Word<V>): Word<V>;
  /** It must be all that the instruction does. */
  request(request: Request, number?: number): void;
}

export const USER_MODE = 0x10;

/**
 * An instruction makes all its memory accesses before it writes a register, so that one that aborts
 * has changed nothing and can be run again.
 */
export interface Machine<V> extends Arithmetic<V> {
  readonly architecture: Architecture;
  /** Where the instruction is, how many bytes it takes, and in which instruction set. */
  readonly address: number;
  readonly size: number;
  readonly thumb: boolean;
  readonly system: SystemOperations<V>;

  /** Not for the PC: see `readRegister`. */
  read(location: number): Word<V>;
  /** Not for the PC: see `branch`. */
  write(location: number, value: Word<V>): void;
  flag(flag: Flag): Word<V>;
  setFlag(flag: Flag, value: Word<V>): void;
  /** Sets all four flags as `additionFlags` defines them. An operation of its own so that it can be deferred. */
  setAdditionFlags(x: Word<V>, y: Word<V>, carry: Word<V>): void;

  load(access: Access, address: Word<V>): Word<V>;
  store(access: Access, address: Word<V>, value: Word<V>): void;
  /** `itemWords` is 2 for 64-bit items, whose words change places in big-endian mode. */
  loadWords(address: Word<V>, count: number, itemWords?: number): Word<V>[];
  storeWords(address: Word<V>, values: Word<V>[], itemWords?: number): void;
  /** `stores` writes only memory. */
  storeIf(condition: Word<V>, stores: () => void): void;

  /** Cortex-M can be set to fault on a divisor of 0. */
  checkDivisor(divisor: Word<V>): void;
  /** Faults unless the floating-point unit is switched on. */
  float(use: <R>(unit: FloatUnit<V, R>) => void): void;

  /** Bit 0 of `target` selects Thumb state. */
  branch(target: Word<V>): void;
}
