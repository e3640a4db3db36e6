// Floating-point operations before rounding, with the architecture's rules for NaNs, infinities and zeros.

import type { FloatOperation } from '../../isa/float-unit';
import { Fpscr, roundingIn } from '../../isa/fpscr';
import { bitLength, DEFAULT_NAN, finite, type FloatStatus, infinite, isNan, isZero, type Real } from './real';

/** A quotient or root has this many bits, and a last one that says whether any more were left over. */
const WORKING_BITS = 64;

function invalid(status: FloatStatus): Real {
  status.fpscr |= Fpscr.invalid;
  return DEFAULT_NAN;
}

/** The first signalling NaN, or else the first quiet one. */
export function propagatedNan(operands: readonly Real[], status: FloatStatus): Real | undefined {
  const nan = operands.find(({ kind }) => kind === 'signalling') ?? operands.find(isNan);
  if (nan?.kind === 'signalling') status.fpscr |= Fpscr.invalid;
  return nan && status.fpscr & Fpscr.defaultNaN ? DEFAULT_NAN : nan;
}

const isInfinite = ({ kind }: Real): boolean => kind === 'infinite';
export const negated = (real: Real): Real => ({ ...real, negative: !real.negative });

export function sum(a: Real, b: Real, status: FloatStatus): Real {
  if (isInfinite(a) && isInfinite(b) && a.negative !== b.negative) return invalid(status);
  if (isInfinite(a) || isInfinite(b)) return isInfinite(a) ? a : b;
  const exponent = Math.min(a.exponent, b.exponent);
  const scaled = (real: Real): bigint =>
    (real.negative ? -real.mantissa : real.mantissa) << BigInt(real.exponent - exponent);
  const total = scaled(a) + scaled(b);
  if (total !== 0n) return finite(total < 0n, total < 0n ? -total : total, exponent);
  return finite(a.negative === b.negative ? a.negative : roundingIn(status.fpscr) === 'down', 0n);
}

const isZeroTimesInfinity = (a: Real, b: Real): boolean =>
  (isZero(a) && isInfinite(b)) || (isInfinite(a) && isZero(b));

function product(a: Real, b: Real): Real {
  const negative = a.negative !== b.negative;
  return isInfinite(a) || isInfinite(b)
    ? infinite(negative)
    : finite(negative, a.mantissa * b.mantissa, a.exponent + b.exponent);
}

function quotient(a: Real, b: Real, status: FloatStatus): Real {
  const negative = a.negative !== b.negative;
  if ((isInfinite(a) && isInfinite(b)) || (isZero(a) && isZero(b))) return invalid(status);
  if (isZero(b) && !isInfinite(a)) status.fpscr |= Fpscr.divisionByZero;
  if (isInfinite(a) || isZero(b)) return infinite(negative);
  if (isInfinite(b)) return finite(negative, 0n);
  const dividend = a.mantissa << BigInt(2 * WORKING_BITS);
  const leftOver = BigInt(dividend % b.mantissa !== 0n);
  return finite(
    negative,
    2n * (dividend / b.mantissa) + leftOver,
    a.exponent - b.exponent - 2 * WORKING_BITS - 1,
  );
}

function squareRoot(real: Real, status: FloatStatus): Real {
  if (isZero(real)) return real;
  if (real.negative) return invalid(status);
  if (isInfinite(real)) return real;
  const shift = 2 * WORKING_BITS + (real.exponent & 1);
  const square = real.mantissa << BigInt(shift);
  // Newton's method, from above.
  let root = 1n << BigInt((bitLength(square) >> 1) + 1);
  for (let next = (root + square / root) / 2n; next < root; next = (root + square / root) / 2n) root = next;
  return finite(false, 2n * root + BigInt(root * root !== square), (real.exponent - shift) / 2 - 1);
}

export function operate(operation: FloatOperation, operands: readonly Real[], status: FloatStatus): Real {
  const [a, b, c] = operands;
  // Zero times infinity is invalid even where a quiet NaN would be added to it.
  if (operation === 'fusedMultiplyAdd' && a.kind !== 'signalling' && isZeroTimesInfinity(b, c))
    return invalid(status);
  const nan = propagatedNan(operands, status);
  if (nan) return nan;
  switch (operation) {
    case 'add':
      return sum(a, b, status);
    case 'subtract':
      return sum(a, negated(b), status);
    case 'multiply':
      return isZeroTimesInfinity(a, b) ? invalid(status) : product(a, b);
    case 'divide':
      return quotient(a, b, status);
    case 'squareRoot':
      return squareRoot(a, status);
    case 'fusedMultiplyAdd':
      return sum(a, product(b, c), status);
  }
}
