// Floating-point instructions as WebAssembly, for the case in which the host's arithmetic gives the same bits and
// no exception flag would change. Every number is held as a double: a single operation done in double precision and
// then rounded is still correctly rounded. All else, NaNs included, is left to the interpreter.

import { Fpscr } from '../isa/fpscr';
import {
  Comparison,
  type FixedPoint,
  fixedPointRange,
  type FloatOperation,
  type FloatUnit,
  Precision,
} from '../isa/float-unit';
import { Location } from '../isa/machine';
import { Layout } from '../memory/arena';
import type { Expression, Node } from './expression';
import type { GuestState } from './guest-state';
import { FloatOp, Op, REAL_LOCALS } from './wasm';

/** Emits code that pushes a value: a double or, for a test, 1 or 0. */
type Code = () => void;

const SMALLEST = {
  [Precision.Half]: Infinity,
  [Precision.Single]: 2 ** -126,
  // Well above the least normal number, so that the rounding errors of results can be held too.
  [Precision.Double]: 2 ** -900,
};
/** Splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;
/** The bits of a double below a single's precision, and their value exactly halfway between two singles. */
const [BELOW_SINGLE, HALFWAY] = [2 ** 29 - 1, 2 ** 28];

export class FloatEmitter implements FloatUnit<Node, Code> {
  private nextLocal = REAL_LOCALS.first;

  /** One serves one instruction. `leaveIf` hands that instruction to the interpreter. */
  constructor(
    private readonly m: GuestState,
    private readonly leaveIf: (condition: Expression) => void,
    private readonly flushesToZero: boolean,
    /** Where in the arena s0 is written. */
    private readonly results: number,
  ) {}

  readWords(first: number, count: number): Expression[] {
    return Array.from({ length: count }, (_, index) =>
      this.m.loadArena(Op.load, Layout.floatRegisters + 4 * (first + index)),
    );
  }

  writeWords(first: number, words: readonly Expression[]): void {
    const { m } = this;
    // A double stored in one piece can be forwarded to the load that follows it.
    const step = words.length === 2 && first % 2 === 0 ? 2 : 1;
    for (let index = 0; index < words.length; index += step) {
      const offset = this.results + 4 * (first + index);
      if (step === 1) m.storeArena(Op.store, offset, words[index]);
      else m.storePair(offset, words[index], words[index + 1]);
    }
  }

  read(precision: Precision, register: number): Code {
    const { assembly } = this.m;
    const value = this.keep(() => {
      assembly.constant(0);
      assembly.memory(
        precision === Precision.Single ? FloatOp.loadSingle : FloatOp.load,
        Layout.floatRegisters + (register * precision) / 8,
      );
      if (precision === Precision.Single) assembly.op(FloatOp.promote);
    });
    if (this.flushesToZero)
      this.require(this.apply(Op.or, this.isOrdinary(precision, value), this.equal(value, this.zero())));
    return value;
  }

  write(precision: Precision, register: number, value: Code): void {
    const { assembly } = this.m;
    assembly.constant(0);
    value();
    if (precision === Precision.Single) assembly.op(FloatOp.demote);
    assembly.memory(
      precision === Precision.Single ? FloatOp.storeSingle : FloatOp.store,
      this.results + (register * precision) / 8,
    );
  }

  zero(): Code {
    return this.number(0);
  }

  negate(_precision: Precision, value: Code): Code {
    return this.apply(FloatOp.negate, value);
  }

  compute(precision: Precision, operation: FloatOperation, ...operands: Code[]): Code {
    const [a, b] = operands;
    if (operation === 'fusedMultiplyAdd') return this.fused(precision, a, b, operands[2]);
    if (operation === 'subtract') return this.compute(precision, 'add', a, this.negate(precision, b));
    const result = this.keep(this.roundTo(precision, this.apply(FloatOp[operation], ...operands)));
    const isZero = (value: Code): Code => this.equal(value, this.zero());
    /** A product of two singles is exact in double precision. */
    const isProduct = (x: Code, y: Code, product: Code): Code =>
      this.all(this.isSingle(x), this.isSingle(y), this.equal(this.apply(FloatOp.multiply, x, y), product));
    const tests = {
      add: () => ({ exact: this.isSum(a, b, result), zero: this.equal(a, this.negate(precision, b)) }),
      multiply: () => ({ exact: isProduct(a, b, result), zero: this.apply(Op.or, isZero(a), isZero(b)) }),
      divide: () => ({ exact: isProduct(result, b, a), zero: isZero(a) }),
      squareRoot: () => ({ exact: isProduct(result, result, a), zero: isZero(a) }),
    }[operation]();
    return this.checked(precision, result, tests.exact, tests.zero);
  }

  compare(_precision: Precision, a: Code, b: Code): Expression {
    const { m } = this;
    this.require(this.all(this.equal(a, a), this.equal(b, b)));
    const [less, equal] = [FloatOp.less, FloatOp.equal].map((opcode) => this.word(this.apply(opcode, a, b)));
    return m.select(less, Comparison.less, m.select(equal, Comparison.equal, Comparison.greater));
  }

  convert(_from: Precision, to: Precision, value: Code): Code {
    const result = this.keep(this.roundTo(to, value));
    return this.checked(to, result, this.equal(result, value), this.equal(value, this.zero()));
  }

  toFixed(_precision: Precision, value: Code, format: FixedPoint): Expression {
    const scaled = this.keep(this.scale(value, format.fractionBits));
    const whole = this.keep(
      this.apply(format.rounding === 'zero' ? FloatOp.truncate : FloatOp.nearest, scaled),
    );
    const [least, most] = fixedPointRange(format).map((limit) => this.number(limit));
    this.require(
      this.all(this.apply(FloatOp.lessOrEqual, least, whole), this.apply(FloatOp.lessOrEqual, whole, most)),
    );
    this.requireExactOrNoted(this.equal(whole, scaled));
    return this.word(this.apply(format.signed ? FloatOp.toSigned : FloatOp.toUnsigned, whole));
  }

  fromFixed(precision: Precision, word: Expression, { signed, fractionBits }: FixedPoint): Code {
    const integer = this.apply(signed ? FloatOp.fromSigned : FloatOp.fromUnsigned, () => this.m.emit(word));
    const exact = this.keep(this.scale(integer, -fractionBits));
    const result = this.keep(this.roundTo(precision, exact));
    if (precision === Precision.Single) this.requireExactOrNoted(this.equal(result, exact));
    return result;
  }

  /** WebAssembly has no fused multiply-add, so the product and the sum are each split into a result and its error. */
  private fused(precision: Precision, addend: Code, a: Code, b: Code): Code {
    const zero = this.zero();
    const product = this.keep(this.apply(FloatOp.multiply, a, b));
    const sum = this.keep(this.apply(FloatOp.add, product, addend));
    if (precision === Precision.Single) {
      // The product is exact. Rounding the sum twice goes wrong only if the first rounding lands on a tie.
      const isExactSum = this.isSum(product, addend, sum);
      this.m.aside(this.m.equal(this.m.and(this.lowWord(sum), BELOW_SINGLE), HALFWAY), () =>
        this.require(isExactSum),
      );
      const result = this.keep(this.roundTo(precision, sum));
      return this.checked(
        precision,
        result,
        this.all(isExactSum, this.equal(result, sum)),
        this.equal(sum, zero),
      );
    }
    const isSound = this.apply(
      Op.or,
      this.isOrdinary(precision, product),
      this.apply(Op.or, this.equal(a, zero), this.equal(b, zero)),
    );
    this.require(isSound);
    const [productError, sumError] = [this.productError(a, b, product), this.sumError(product, addend, sum)];
    const error = this.keep(this.apply(FloatOp.add, sumError, productError));
    // Likewise here, and an error that makes a tie has only a few significant bits.
    this.m.aside(this.m.isZero(this.lowWord(error)), () =>
      this.require(this.isSum(sumError, productError, error)),
    );
    const hasNoError = this.equal(error, zero);
    // Adding a zero error could lose the sign of a zero sum.
    const result = this.keep(this.apply(Op.select, sum, this.apply(FloatOp.add, sum, error), hasNoError));
    return this.checked(precision, result, hasNoError, hasNoError);
  }

  private productError(a: Code, b: Code, product: Code): Code {
    const halves = (value: Code): Code[] => {
      const scaled = this.apply(FloatOp.multiply, value, this.number(SPLITTER));
      const high = this.keep(
        this.apply(FloatOp.subtract, scaled, this.apply(FloatOp.subtract, scaled, value)),
      );
      return [high, this.apply(FloatOp.subtract, value, high)];
    };
    const others = halves(b);
    const terms = halves(a).flatMap((half) =>
      others.map((other) => this.apply(FloatOp.multiply, half, other)),
    );
    return this.keep(
      terms.reduce(
        (total, term) => this.apply(FloatOp.add, total, term),
        this.apply(FloatOp.negate, product),
      ),
    );
  }

  /** Knuth's two-sum. */
  private sumError(a: Code, b: Code, sum: Code): Code {
    const minus = (x: Code, y: Code): Code => this.apply(FloatOp.subtract, x, y);
    const fromB = minus(sum, a);
    return this.keep(this.apply(FloatOp.add, minus(a, minus(sum, fromB)), minus(b, fromB)));
  }

  /** Accepts an ordinary result, or a zero that did not come from underflow. */
  private checked(precision: Precision, result: Code, isExact: Code, isTrueZero: Code): Code {
    const { m } = this;
    m.aside(m.isZero(this.word(this.isOrdinary(precision, result))), () =>
      this.require(this.all(this.equal(result, this.zero()), isTrueZero)),
    );
    this.requireExactOrNoted(isExact);
    return result;
  }

  /** Once the inexact flag is set, as it soon is in most programs, exactness no longer matters. */
  private requireExactOrNoted(isExact: Code): void {
    const { m } = this;
    m.aside(m.isZero(m.and(m.read(Location.FPSCR), Fpscr.inexact)), () => this.require(isExact));
  }

  private require(test: Code): void {
    this.leaveIf(this.m.isZero(this.word(test)));
  }

  private isOrdinary(precision: Precision, value: Code): Code {
    const size = this.apply(FloatOp.absolute, value);
    return this.all(
      this.apply(FloatOp.less, this.number(SMALLEST[precision]), size),
      this.apply(FloatOp.less, size, this.number(Infinity)),
    );
  }

  /** Taking the larger operand from a sum is exact, so one of these fails unless the sum was. */
  private isSum(a: Code, b: Code, sum: Code): Code {
    return this.all(
      this.equal(this.apply(FloatOp.subtract, sum, a), b),
      this.equal(this.apply(FloatOp.subtract, sum, b), a),
    );
  }

  private isSingle(value: Code): Code {
    return this.equal(this.roundTo(Precision.Single, value), value);
  }

  private roundTo(precision: Precision, value: Code): Code {
    return precision === Precision.Single
      ? this.apply(FloatOp.promote, this.apply(FloatOp.demote, value))
      : value;
  }

  private scale(value: Code, power: number): Code {
    return power === 0 ? value : this.apply(FloatOp.multiply, value, this.number(2 ** power));
  }

  private lowWord(value: Code): Expression {
    return this.word(this.apply(Op.wrap, this.apply(FloatOp.toBits, value)));
  }

  private equal(a: Code, b: Code): Code {
    return this.apply(FloatOp.equal, a, b);
  }

  private all(...tests: Code[]): Code {
    return tests.reduce((both, test) => this.apply(Op.and, both, test));
  }

  private number(value: number): Code {
    return () => this.m.assembly.real(value);
  }

  private apply(opcode: number, ...operands: Code[]): Code {
    return () => {
      for (const operand of operands) operand();
      this.m.assembly.op(opcode);
    };
  }

  /** Works a double out here and now, once. */
  private keep(value: Code): Code {
    const { assembly } = this.m;
    const index = this.nextLocal++;
    value();
    assembly.op(Op.localSet, index);
    return () => assembly.op(Op.localGet, index);
  }

  private word(code: Code): Expression {
    code();
    return this.m.popTemporary();
  }
}
