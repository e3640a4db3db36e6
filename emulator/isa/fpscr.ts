// The floating-point status and control register.

import type { Architecture } from './architecture';
import { bitField, type BitField, maskOf, masksOf, presentIn } from './status-fields';

const FIELDS = {
  N: bitField('N', 31, 1, 'The last comparison found less than'),
  Z: bitField('Z', 30, 1, 'The last comparison found equal'),
  C: bitField('C', 29, 1, 'The last comparison found equal, greater than or unordered'),
  V: bitField('V', 28, 1, 'The last comparison found unordered: an operand was a NaN'),
  alternativeHalf: bitField('AHP', 26, 1, 'Half precision has no infinities or NaNs', 'half'),
  defaultNaN: bitField('DN', 25, 1, 'Every NaN result is the default NaN'),
  flushToZero: bitField('FZ', 24, 1, 'Subnormal numbers are flushed to zero'),
  rounding: bitField('RMode', 22, 2, 'Rounding: 0 to nearest, 1 up, 2 down, 3 towards zero'),
  stride: bitField('Stride', 20, 2, 'The stride of short vectors', 'A'),
  length: bitField('Len', 16, 3, 'The length of short vectors, less one', 'A'),
  inputSubnormal: bitField('IDC', 7, 1, 'A subnormal operand has been flushed to zero'),
  inexact: bitField('IXC', 4, 1, 'A result has been rounded'),
  underflow: bitField('UFC', 3, 1, 'A result has been too small to hold exactly'),
  overflow: bitField('OFC', 2, 1, 'A result has been too large'),
  divisionByZero: bitField('DZC', 1, 1, 'A number has been divided by zero'),
  invalid: bitField('IOC', 0, 1, 'An operation has been invalid, such as 0/0'),
};

export const FPSCR_FIELDS: readonly BitField[] = Object.values(FIELDS);

/** Each field's mask. */
export const Fpscr = masksOf(FIELDS);

const ROUNDING_MODES = ['nearest', 'up', 'down', 'zero'] as const;
export type Rounding = (typeof ROUNDING_MODES)[number];

export const roundingIn = (fpscr: number): Rounding =>
  ROUNDING_MODES[(fpscr & Fpscr.rounding) >> FIELDS.rounding.position];

export const writableFpscr = (architecture: Architecture): number =>
  maskOf(...presentIn(architecture, FPSCR_FIELDS));

/** What changes the way that ordinary numbers are worked on. */
export const FLOAT_MODES = Fpscr.flushToZero | Fpscr.rounding | Fpscr.length | Fpscr.stride;

export const vectorShapeIn = (fpscr: number): { length: number; stride: number } => ({
  length: ((fpscr & Fpscr.length) >> FIELDS.length.position) + 1,
  stride: fpscr & Fpscr.stride ? 2 : 1,
});
