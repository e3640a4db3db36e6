// A slot is one operand's place in a syntax. It turns an operand into fields, and fields into an operand.

import type { Fields } from '../fields';
import type { FieldWriter } from './field-writer';
import type { Operand } from './operand';

export type ProblemCode =
  | 'bad-operand'
  | 'bad-register'
  | 'immediate-range'
  | 'offset-range'
  | 'label-range'
  | 'branch-range'
  | 'misaligned-target'
  | 'unavailable-form';

/** Why an operand does not fit, in a student's terms. */
export interface Problem {
  readonly code: ProblemCode;
  readonly message: string;
  readonly note?: string;
}

export interface Slot<T extends Operand = Operand> {
  readonly kind: T['kind'];
  /** Completes "expected …". */
  readonly expects: string;
  /** True of numbers that are written with `#`. */
  readonly immediate?: boolean;
  /** True of numbers that may have a fraction. */
  readonly real?: boolean;
  /** True of numbers that are the address of something, and are encoded as a distance from the PC. */
  readonly relative?: boolean;
  /** True of those that are a branch's destination. */
  readonly branches?: boolean;
  /** Tells operands of one kind apart by shape, where that decides between encodings. */
  accepts?(operand: T): boolean;
  /** `pc` is the value that the instruction reads from the PC. */
  encode(operand: T, out: FieldWriter, pc: number): Problem | undefined;
  /** Undefined if the fields cannot be written with this slot. */
  decode(fields: Fields, pc: number): T | undefined;
  /** Whether the fields are those that leaving the operand out would give. */
  isDefault?(fields: Fields): boolean;
}
