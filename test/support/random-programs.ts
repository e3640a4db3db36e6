// Random programs with loops, calls, jumps into loops, self-modifying code and faults, to compare the engines on.

import { CONDITION_NAMES } from '../../emulator/isa/conditions';
import type { Random } from './random';

const BLOCKS = 24;
const FUNCTIONS = 4;
/** FPSCR values: plain, inexact already, short vectors, a stride, flush to zero, and rounding towards zero. */
const FLOAT_MODES = [0, 0x10, 0x10010, 0x30010, 0x70000, 0x310010, 0x1000010, 0x1030010, 0xc00010];

/** r6 points to data and r7 is scratch. They never end by themselves, unless they fault. */
export function randomProgram(
  random: Random,
  set: 'arm' | 'thumb',
  thumb2 = false,
  doubles = thumb2,
): string {
  const register = () => `r${random.below(6)}`;
  // With short vectors, s0 to s7 are scalars.
  const single = () => `s${random.pick([0, 8, 16]) + random.below(4)}`;
  const double = () => `d${random.pick([0, 4, 8]) + random.below(4)}`;
  const condition = () => random.pick(CONDITION_NAMES.slice(0, -1));
  const isFull = set === 'arm' || thumb2;
  const maybe = () => (isFull && random.chance(0.3) ? condition() : '');
  const flags = () => (!isFull || random.chance(0.5) ? 's' : '');
  const thumbBit = set === 'thumb' ? 1 : 0;

  const statement = (): string =>
    random.pick([
      () =>
        `${random.pick(['add', 'sub', 'adc', 'sbc', 'eor', 'orr', 'bic'])}${flags()}${maybe()} ${register()}, ${register()}`,
      () => `${random.pick(['add', 'sub', 'mov'])}${flags()}${maybe()} ${register()}, #${random.below(256)}`,
      () =>
        `${random.pick(['lsl', 'lsr', 'asr'])}${flags()}${maybe()} ${register()}, ${register()}, #${1 + random.below(31)}`,
      () => `${random.pick(['cmp', 'cmn', 'tst'])}${maybe()} ${register()}, ${register()}`,
      () => `ldr ${register()}, =${random.edgyWord()}`,
      () =>
        `${random.pick(['ldr', 'str', 'ldrb', 'strh'])}${maybe()} ${register()}, [r6, #${4 * random.below(8)}]`,
      () =>
        `movs r7, #31; ands r7, ${register()}; ${random.pick(['ldr', 'str', 'ldrsh'])} ${register()}, [r6, r7]`,
      () => `push {r0, r2, r3}; pop {r1, r2, r4}`,
      ...(thumb2
        ? [
            () =>
              `${random.pick(['sdiv', 'udiv', 'qadd', 'uadd8', 'sel', 'smuad'])}${maybe()} ${register()}, ${register()}, ${register()}`,
            () => `vmov${maybe()} ${single()}, ${register()}; vcvt.f32.s32 s0, ${single()}`,
            () =>
              `${random.pick(['vadd', 'vmul', 'vdiv', 'vfma'])}${maybe()}.f32 ${single()}, ${single()}, s0; vmov ${register()}, ${single()}`,
            ...(doubles
              ? [() => `${random.pick(['vsub', 'vmla'])}${maybe()}.f64 ${double()}, ${double()}, ${double()}`]
              : []),
            () => `${random.pick(['vneg', 'vsqrt'])}${maybe()}.f32 ${single()}, ${single()}`,
            () => `ldr r7, =${random.pick(FLOAT_MODES)}; vmsr${maybe()} fpscr, r7`,
            () => `vmrs${maybe()} ${register()}, fpscr`,
            () => `vcmp${maybe()}.f32 s0, ${single()}; vmrs apsr_nzcv, fpscr`,
            () => `v${random.pick(['ldr', 'str'])}${maybe()} ${single()}, [r6, #8]`,
          ]
        : []),
    ])();
  const statements = () =>
    Array.from({ length: random.below(random.chance(0.05) ? 90 : 7) }, statement).join('\n');

  const call = (lowest: number) => `bl${maybe()} function${lowest + random.below(FUNCTIONS - lowest)}`;
  const ending = (index: number): string => {
    const target = `block${random.below(BLOCKS)}`;
    const branch = (to) => (isFull ? `b${condition()} ${to}` : `b${condition()} 1f; bl ${to}; 1:`);
    return random.pick([
      () => branch(target),
      () => branch(target),
      () => `2: ${statement()}; subs r5, #37; bcc 1f; cmp r5, #200; blo 2b; 1:`,
      () => call(0),
      () =>
        `ldr r7, =function${random.below(FUNCTIONS)} + ${thumbBit}; ${set === 'arm' ? 'mov lr, pc; bx r7' : 'bl via_r7'}`,
      () => `b${condition()} 1f; ldr r7, =${target}; mov pc, r7; 1:`,
      // Rewrites the immediate of the next instruction.
      () => `ldr r7, =patch${index}; strb r0, [r7]; patch${index}: adds r1, #0`,
      () => `svc #0`,
      () => (random.chance(0.1) ? `movs r7, r0; bne 1f; ldr r7, =0x500001; bx r7; 1:` : ''),
    ])();
  };

  const blocks = Array.from(
    { length: BLOCKS },
    (_, index) => `block${index}: ${statements()}\n${ending(index)}\nb 3f; .ltorg; 3:`,
  );
  const functions = Array.from({ length: FUNCTIONS }, (_, index) => {
    const inner = index + 1 < FUNCTIONS ? call(index + 1) : '';
    const recursion = `lsrs r0, r0, #2; beq 1f; bcc 1f; bl function${index}; 1:`;
    return `function${index}: push {r4, lr}; ${recursion}; ${statements()}; ${inner}; pop {r4, pc}; .ltorg`;
  });
  return `
    .syntax unified
    .${set}
    _start: ldr r6, =${random.pick(['beside_code', '0x20000'])}
    ${blocks.join('\n')}
    bl block0
    via_r7: bx r7
    ${functions.join('\n')}
    .balign 4
    beside_code: .space 64`;
}
