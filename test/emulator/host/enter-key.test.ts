// Enter reaches a program as the character that it waits for.

import { expect, test } from 'vitest';
import { folderWith } from '../../support/command';
import { run } from '../../support/programs';

const READ_KEY = 'mov r0, #7; svc 0x123456';
const READ_BYTE =
  'mov r0, #6; adr r1, 8f; svc 0x123456; ldrb r0, 9f; b 7f; 8: .word 0, 9f, 1; 9: .word 0; 7: and r0, r0, #0xff';
/** The first three characters end up in r4, the first highest. */
const reading = (read, tests) =>
  `mov r4, #0; mov r5, #3; 1: ${read}; ${tests}; orr r4, r0, r4, lsl #8; subs r5, r5, #1; bne 1b; b .`;
const seeks = (character) => `cmp r0, #${character}; addeq r6, r6, #1`;

test.each([
  ['a return', READ_KEY, seeks(13), 'a\nb', 'a\rb'],
  ['a return, by SYS_READ', READ_BYTE, seeks(13), 'a\nb', 'a\rb'],
  ['a return, in a copy', READ_KEY, 'mov r2, r0; teq r2, #13; addeq r6, r6, #1', '\n\nb', '\r\rb'],
  ['a return, and counts to ten', READ_KEY, `${seeks(13)}; cmp r6, #10; beq 1b`, 'a\nb', 'a\rb'],
  ['a return, and digits', READ_KEY, `${seeks(13)}; cmp r0, #10; addlo r6, r6, #1`, 'a\nb', 'a\rb'],
  ['a return that the input has', READ_KEY, seeks(13), 'a\r\n', 'a\r\n'],
  [
    'a return, and a line feed elsewhere',
    READ_KEY,
    `${seeks(13)}; b 2f; .space 64; ldrb r0, [r1]; ${seeks(10)}; 2:`,
    'a\nb',
    'a\rb',
  ],
  ['a line feed', READ_KEY, seeks(10), 'a\nb', 'a\nb'],
  ['either', READ_KEY, `${seeks(13)}; ${seeks(10)}`, 'a\nb', 'a\nb'],
  ['neither, and counts to thirteen', READ_KEY, 'add r6, r6, #1; cmp r6, #13; beq 1b', 'a\nb', 'a\nb'],
])('a program that looks for %s', (_, read, tests, input, expected) => {
  const { cpu } = run(reading(read, tests), { board: 'plain' }, { input });
  expect(cpu.read(4)).toBe(Buffer.from(expected).readUIntBE(0, 3));
});

test("a Thumb program that reads a line from a UART sees the line's end", () => {
  const { armlab } = folderWith({
    'line.s': `.syntax unified; .thumb; .global _start; .thumb_func
      _start: ldr r4, =0xff201000
      1: bl key; cmp r0, #13; beq 2f; str r0, [r4]; b 1b
      2: movs r0, #'!'; str r0, [r4]; b .
      .thumb_func
      key: ldr r0, [r4]; lsls r1, r0, #16; bpl key; uxtb r0, r0; bx lr`,
  });
  expect(armlab('run line.s --board de1soc --max-steps 100000', 'ab\n').stdout).toBe('ab!');
});
