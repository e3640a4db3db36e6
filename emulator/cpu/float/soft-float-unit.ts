// The interpreter's floating-point unit. A real number is its bits, and the host's own arithmetic is never used.

import {
  Comparison,
  type FixedPoint,
  fixedPointRange,
  type FloatOperation,
  type FloatUnit,
  Precision,
} from '../../isa/float-unit';
import { Location } from '../../isa/machine';
import { type Arena, Layout } from '../../memory/arena';
import { Fpscr, type Rounding, roundingIn } from '../../isa/fpscr';
import { finite, type FloatStatus, isNan, isZero, pack, roundToUnit, shapeOf, unpack } from './real';
import { negated, operate, propagatedNan, sum } from './real-arithmetic';

const FIRST_WORD = Layout.floatRegisters / 4;

export class SoftFloatUnit implements FloatUnit<number, bigint>, FloatStatus {
  constructor(private readonly arena: Pick<Arena, 'halfwords' | 'words'>) {}

  get fpscr(): number {
    return this.arena.words[Location.FPSCR];
  }

  set fpscr(value: number) {
    this.arena.words[Location.FPSCR] = value;
  }

  readWords(first: number, count: number): number[] {
    return Array.from({ length: count }, (_, index) => this.arena.words[FIRST_WORD + first + index]);
  }

  writeWords(first: number, words: readonly number[]): void {
    this.arena.words.set(words, FIRST_WORD + first);
  }

  read(precision: Precision, register: number): bigint {
    if (precision === Precision.Half) return BigInt(this.arena.halfwords[2 * FIRST_WORD + register]);
    const count = precision / 32;
    return this.readWords(register * count, count).reduceRight(
      (bits, word) => (bits << 32n) | BigInt(word >>> 0),
      0n,
    );
  }

  write(precision: Precision, register: number, bits: bigint): void {
    const [low, high] = [Number(BigInt.asIntN(32, bits)), Number(bits >> 32n)];
    if (precision === Precision.Half) this.arena.halfwords[2 * FIRST_WORD + register] = low;
    else if (precision === Precision.Single) this.writeWords(register, [low]);
    else this.writeWords(2 * register, [low, high]);
  }

  zero(): bigint {
    return 0n;
  }

  negate(precision: Precision, bits: bigint): bigint {
    return bits ^ (1n << BigInt(precision - 1));
  }

  compute(precision: Precision, operation: FloatOperation, ...operands: bigint[]): bigint {
    const reals = operands.map((bits) => unpack(precision, bits, this));
    return pack(precision, operate(operation, reals, this), this);
  }

  compare(precision: Precision, first: bigint, second: bigint, signals: boolean): number {
    const [a, b] = [first, second].map((bits) => unpack(precision, bits, this));
    if (propagatedNan([a, b], this)) {
      if (signals) this.fpscr |= Fpscr.invalid;
      return Comparison.unordered;
    }
    if (a.kind === 'infinite' && first === second) return Comparison.equal;
    const difference = sum(a, negated(b), this);
    return isZero(difference) ? Comparison.equal : difference.negative ? Comparison.less : Comparison.greater;
  }

  convert(from: Precision, to: Precision, bits: bigint): bigint {
    const real = unpack(from, bits, this);
    if (real.kind === 'finite' || shapeOf(to, this).hasSpecials)
      return pack(to, propagatedNan([real], this) ?? real, this);
    // A NaN becomes zero, and infinity the largest number.
    this.fpscr |= Fpscr.invalid;
    return pack(to, finite(real.negative, isNan(real) ? 0n : 1n, Precision.Double), this);
  }

  toFixed(precision: Precision, bits: bigint, format: FixedPoint): number {
    const real = unpack(precision, bits, this);
    const { count, isExact } = roundToUnit(real, -format.fractionBits, this.roundingOf(format));
    const [least, most] = fixedPointRange(format);
    const value = (real.negative ? -1 : 1) * (real.kind === 'infinite' ? Infinity : Number(count));
    if (isNan(real) || value < least || value > most) this.fpscr |= Fpscr.invalid;
    else if (!isExact) this.fpscr |= Fpscr.inexact;
    return isNan(real) ? 0 : Math.max(least, Math.min(value, most)) | 0;
  }

  fromFixed(precision: Precision, word: number, format: FixedPoint): bigint {
    const value = format.signed ? word | 0 : word >>> 0;
    return pack(
      precision,
      finite(value < 0, BigInt(Math.abs(value)), -format.fractionBits),
      this,
      this.roundingOf(format),
    );
  }

  private roundingOf({ rounding }: FixedPoint): Rounding {
    return rounding === 'current' ? roundingIn(this.fpscr) : rounding;
  }
}
