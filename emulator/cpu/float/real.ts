// IEEE 754 numbers taken apart, so that arithmetic on them can be exact, and rounded back together.

import { Precision } from '../../isa/float-unit';
import { Fpscr, type Rounding, roundingIn } from '../../isa/fpscr';

/** A finite number is `mantissa * 2 ** exponent`. A NaN's mantissa is its fraction, as wide as a double's. */
export interface Real {
  readonly kind: 'finite' | 'infinite' | 'quiet' | 'signalling';
  readonly negative: boolean;
  readonly mantissa: bigint;
  readonly exponent: number;
}

/** Operations read their modes from it, and add their exceptions to it. */
export interface FloatStatus {
  fpscr: number;
}

const FRACTION_BITS = { [Precision.Half]: 10, [Precision.Single]: 23, [Precision.Double]: 52 };
const NAN_BITS = FRACTION_BITS[Precision.Double];
const QUIET_BIT = 1n << BigInt(NAN_BITS - 1);

export const finite = (negative: boolean, mantissa: bigint, exponent = 0): Real => ({
  kind: 'finite',
  negative,
  mantissa,
  exponent,
});
export const infinite = (negative: boolean): Real => ({
  kind: 'infinite',
  negative,
  mantissa: 0n,
  exponent: 0,
});
export const DEFAULT_NAN: Real = { kind: 'quiet', negative: false, mantissa: QUIET_BIT, exponent: 0 };

export const isNan = ({ kind }: Real): boolean => kind === 'quiet' || kind === 'signalling';
export const isZero = ({ kind, mantissa }: Real): boolean => kind === 'finite' && mantissa === 0n;
export const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);

interface Shape {
  readonly fractionBits: number;
  readonly allOnes: number;
  readonly bias: number;
  /** The alternative half precision uses its top exponent for ordinary numbers. */
  readonly hasSpecials: boolean;
  readonly flushes: boolean;
}

export function shapeOf(precision: Precision, { fpscr }: FloatStatus): Shape {
  const fractionBits = FRACTION_BITS[precision];
  const allOnes = 2 ** (precision - 1 - fractionBits) - 1;
  const isHalf = precision === Precision.Half;
  const hasSpecials = !(isHalf && fpscr & Fpscr.alternativeHalf);
  return {
    fractionBits,
    allOnes,
    bias: allOnes >> 1,
    hasSpecials,
    flushes: !isHalf && (fpscr & Fpscr.flushToZero) !== 0,
  };
}

export function unpack(precision: Precision, bits: bigint, status: FloatStatus): Real {
  const { fractionBits, allOnes, bias, hasSpecials, flushes } = shapeOf(precision, status);
  const negative = bits >> BigInt(precision - 1) === 1n;
  const biased = Number(bits >> BigInt(fractionBits)) & allOnes;
  const fraction = BigInt.asUintN(fractionBits, bits);
  if (biased === allOnes && hasSpecials) {
    const mantissa = fraction << BigInt(NAN_BITS - fractionBits);
    if (fraction === 0n) return infinite(negative);
    return { kind: mantissa & QUIET_BIT ? 'quiet' : 'signalling', negative, mantissa, exponent: 0 };
  }
  if (biased !== 0)
    return finite(negative, fraction | (1n << BigInt(fractionBits)), biased - bias - fractionBits);
  if (flushes && fraction !== 0n) status.fpscr |= Fpscr.inputSubnormal;
  return finite(negative, flushes ? 0n : fraction, 1 - bias - fractionBits);
}

/** The number as a count of `2 ** unit`, and whether that is exact. */
export function roundToUnit(
  { negative, mantissa, exponent }: Real,
  unit: number,
  rounding: Rounding,
): { count: bigint; isExact: boolean } {
  if (exponent >= unit) return { count: mantissa << BigInt(exponent - unit), isExact: true };
  const dropped = BigInt(unit - exponent);
  const count = mantissa >> dropped;
  const rest = mantissa - (count << dropped);
  const half = 1n << (dropped - 1n);
  const goesUp =
    rounding === 'nearest'
      ? rest > half || (rest === half && count % 2n === 1n)
      : rest !== 0n && rounding === (negative ? 'down' : 'up');
  return { count: goesUp ? count + 1n : count, isExact: rest === 0n };
}

/** A result is tiny if it is so before rounding, as the architecture has it. A NaN comes out quiet. */
export function pack(
  precision: Precision,
  real: Real,
  status: FloatStatus,
  rounding = roundingIn(status.fpscr),
): bigint {
  const { fractionBits, allOnes, bias, hasSpecials, flushes } = shapeOf(precision, status);
  const sign = BigInt(real.negative) << BigInt(precision - 1);
  const infinity = BigInt(allOnes) << BigInt(fractionBits);
  if (real.kind === 'infinite') return sign | infinity;
  if (isNan(real)) return sign | infinity | ((real.mantissa | QUIET_BIT) >> BigInt(NAN_BITS - fractionBits));
  if (real.mantissa === 0n) return sign;

  const biased = bitLength(real.mantissa) - 1 + real.exponent + bias;
  if (biased < 1 && flushes) {
    status.fpscr |= Fpscr.underflow;
    return sign;
  }
  const stored = Math.max(biased, 1);
  const { count, isExact } = roundToUnit(real, stored - bias - fractionBits, rounding);
  // The leading 1 adds itself to the exponent, and so does a carry out of the fraction.
  const magnitude = (BigInt(stored - 1) << BigInt(fractionBits)) + count;
  const largest = hasSpecials ? infinity - 1n : (1n << BigInt(precision - 1)) - 1n;
  if (magnitude > largest) {
    status.fpscr |= hasSpecials ? Fpscr.overflow | Fpscr.inexact : Fpscr.invalid;
    const goesUp = hasSpecials && (rounding === 'nearest' || rounding === (real.negative ? 'down' : 'up'));
    return sign | (goesUp ? infinity : largest);
  }
  if (!isExact) status.fpscr |= Fpscr.inexact | (biased < 1 ? Fpscr.underflow : 0);
  return sign | magnitude;
}
