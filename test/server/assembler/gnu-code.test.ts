// The ways of writing instructions, pseudo-instructions and linking, byte for byte beside GNU as and ld.

import { expect, test } from 'vitest';
import { agreesWithGnu } from '../../oracles/gnu-agreement';
import { gnuRun } from '../../oracles/gnu-build';
import { recording } from '../../oracles/recording';
import { run } from '../../support/programs';

const judge = recording('gnu-code');
const UNIFIED = '.syntax unified ¶ ';
const THUMB = '.thumb ¶ ';

agreesWithGnu(judge, 'ARM instructions', {
  'take the old suffix order':
    'ldreqh r0, [r1] ¶ addnes r0, r0, #1 ¶ ldmeqfd sp!, {r0, pc} ¶ strgtb r0, [r1] ¶ ldrlssb r0, [r1] ¶ umulleqs r0, r1, r2, r3 ¶ swpeqb r0, r1, [r2] ¶ ldreqbt r0, [r1]',
  'take the new suffix order': `${UNIFIED} ldrheq r0, [r1] ¶ addsne r0, r0, #1 ¶ ldmfdeq sp!, {r0, pc} ¶ ldrsbls r0, [r1] ¶ ldrhs r0, [r1] ¶ ldrhhs r0, [r1]`,
  'tell branches from conditions':
    'a: bls a ¶ blt a ¶ ble a ¶ blo a ¶ bllt a ¶ blls a ¶ bal a ¶ blal a ¶ bhs a ¶ bxeq lr',
  'take any case': 'MOV R0, SP ¶ Add r0, R1, LR, LSL #2 ¶ MRS R0, CPSR ¶ MSR CPSR_c, R0',
  'take the standard names of registers': 'stmfd sp!, {a1-a4, v1-v5, sl, fp, ip, r14} ¶ mov sb, r15',
  'leave out the first source':
    'add r0, #1 ¶ sub r1, r2 ¶ and r0, #0xff ¶ lsl r0, #2 ¶ lsr r0, r1 ¶ mul r0, r1 ¶ rsb r0, #0',
  'write an immediate in each way': `mov r0, $1 ¶ mov r0, # 2 ¶ mov r0, #(1 + 2) ¶ mov r0, #+4 ¶ mov r0, #'a' ¶ mov r0, #1, 2 ¶ swi 0 ¶ svc #1 ¶ ${UNIFIED} mov r0, 5 ¶ ldr r0, [r1, 4] ¶ add r0, r1, r2, lsl 2`,
  'need no spaces': 'mov r0,r1,lsl#2 ¶ ldr r0,[r1,#-4]! ¶ push {r0,r1} ¶ ldr r0,=1',
  'allow spaces anywhere': 'ldr r0 , [ r1 , - r2 , lsl # 2 ] ! ¶ ldmia r0 ! , { r1 - r3 } ^',
  'swap for the opposite instruction':
    'mov r0, #-1 ¶ mvn r0, #-2 ¶ add r0, r1, #-4 ¶ subs r0, r1, #-4 ¶ cmp r0, #-1 ¶ cmn r0, #-1 ¶ and r0, r1, #0xffffff00 ¶ bic r0, r1, #~1 ¶ adc r0, r1, #-1 ¶ sbc r0, r1, #-2 ¶ mov r0, #0xffffff',
  'keep the sign of a zero offset':
    'ldr r0, [r1, #-0] ¶ ldrh r0, [r1], #-0 ¶ ldr r0, [r1, #-1 + 1] ¶ ldr r0, [r1, +r2] ¶ str r0, [r1], +#4 ¶ ldr r0, [r1]!',
  'shift by 0 and 32':
    'mov r0, r1, lsr #0 ¶ mov r0, r1, asr #32 ¶ ror r0, r1, #0 ¶ mov r0, r1, asl #1 ¶ rrx r0, r1',
  'push and pop one register': 'push {r0} ¶ pop {pc} ¶ stmfd sp!, {r0} ¶ ldmia sp!, {r0} ¶ push {sp}',
  'take a list in any order': 'push {lr, r4, r1-r2} ¶ pop {r0, r0, r1}',
  'have neg and nop': 'neg r0, r1 ¶ negs r0, r1 ¶ nop ¶ nopeq',
  'take a label as an immediate':
    'a: mov r0, #b - a ¶ ldr r0, [r1, #b - a] ¶ mov r0, r1, lsl #N ¶ swi N ¶ b: N = 3',
  'branch to expressions': 'b . ¶ b . + 8 ¶ a: bl a - 4',
  'take aliases':
    'acc .req r4 ¶ Ptr .req acc ¶ add acc, ACC, ptr, lsl PTR ¶ ldr acc, [Ptr, -acc] ¶ push {acc-r6} ¶ .unreq acc ¶ acc .req r5 ¶ mov acc, Ptr',
  'refuses an alias that was removed': 'x .req r4 ¶ .unreq x ¶ mov x, #1',
  'refuses an immediate that does not fit': 'add r0, r0, #0x101',
});

agreesWithGnu(judge, 'a line that is written twice', {
  'follows an alias that has changed': 'x .req r4 ¶ mov x, #1 ¶ mov x, #1 ¶ .unreq x ¶ x .req r5 ¶ mov x, #1',
  'follows a constant that has changed': 'N = 1 ¶ mov r0, #N ¶ mov r0, #N ¶ N = 2 ¶ mov r0, #N',
  'follows the instruction set': `mov r0, r1 ¶ ${THUMB} mov r0, r1 ¶ add r0, r1, r2 ¶ .arm ¶ add r0, r1, r2`,
  'follows its own address': 'a: b a ¶ b a ¶ mov r0, #. - a ¶ mov r0, #. - a ¶ 1: b 1b ¶ 1: b 1b ¶ b 1b',
});

agreesWithGnu(judge, 'literal pools', {
  'are not used for what a move can make':
    'ldr r0, =0xff00 ¶ ldr r0, =-1 ¶ ldreq r0, =0xffffff00 ¶ ldr r0, =0',
  'share equal values':
    'a: ldr r0, =0x1234 ¶ ldr r1, =a ¶ ldr r2, =0x1234 ¶ ldr r3, =a ¶ ldr r4, =a + 4 ¶ ldr r5, =4 + a ¶ ldr r6, =b ¶ b: ldr r6, =b',
  'share a value written with and without a sign':
    'ldr r0, =-0x1234 ¶ ldr r0, =0xffffedcc ¶ ldr r0, =-0x1234',
  'hold a constant that is set later': 'ldr r0, =N ¶ N = 1 ¶ ldr r0, =N',
  'are placed by .ltorg': 'ldr r0, =0x1234 ¶ .byte 1 ¶ .ltorg ¶ .ltorg ¶ ldr r0, =0x1234 ¶ .pool ¶ nop',
  'belong to a section': 'ldr r0, =0x1111 ¶ .text 1 ¶ ldr r0, =0x2222 ¶ .text 0 ¶ nop',
  'serve bytes and halfwords': 'ldrb r0, =0x1234 ¶ ldrh r0, =0x1234 ¶ ldrsh r0, =5',
  'take # after =': 'ldr r0, =#0x1234 ¶ ldr r0, = 5',
  'serve Thumb code': `${THUMB} ldr r0, =1 ¶ ldr r1, =0x1234 ¶ ldr r2, =1 ¶ ${UNIFIED} ldr r3, =2 ¶ bx lr`,
  'mark a Thumb function': `ldr r0, =f ¶ ldr r0, =g ¶ ldr r0, =g + 1 ¶ .thumb_func ¶ f: nop ¶ g: nop ¶ .word f, g, f + 2`,
  'reach 4095 bytes': 'ldr r0, =0x1234 ¶ .space 4096',
  'refuses one out of reach': 'ldr r0, =0x1234 ¶ .space 4100',
});

agreesWithGnu(judge, 'addresses from the PC', {
  'load and store at a label': 'a: ldr r0, a ¶ strb r0, b ¶ ldrh r0, b + 2 ¶ ldrsb r0, . + 8 ¶ b: .word 0',
  'adr goes both ways': 'a: adr r0, a ¶ adreq r0, b ¶ adr r0, b + 1 ¶ b: adr r0, . + 8',
  'adrl is two instructions':
    'a: adrl r0, a ¶ adrl r1, b ¶ adreql r2, b + 1 ¶ .space 0x404 ¶ b: adrl r3, a ¶ adrl r4, b',
  'adr marks a Thumb function': 'adr r0, f ¶ adr r0, g ¶ adrl r0, f ¶ .thumb_func ¶ f: nop ¶ g: nop',
  'Thumb rounds the PC down': `${THUMB} adr r0, a ¶ adr r0, a ¶ ldr r0, a ¶ ldr r0, a ¶ .align ¶ a: .word 0`,
  'refuses adr out of reach': 'adr r0, a ¶ .space 0x408 ¶ a:',
  'refuses another section': 'ldr r0, a ¶ .data ¶ a: .word 0',
  'refuses Thumb going backwards': `${THUMB} a: nop ¶ nop ¶ ldr r0, a`,
});

agreesWithGnu(judge, 'Thumb instructions', {
  'set flags without an S when divided': `${THUMB} mov r0, #1 ¶ add r0, r1, r2 ¶ add r0, #200 ¶ add r0, r1, #1 ¶ sub r0, r0, #1 ¶ and r0, r1 ¶ lsl r0, r1, #2 ¶ neg r0, r1 ¶ mul r0, r1 ¶ mvn r0, r1`,
  'move and add low registers when divided': `${THUMB} mov r0, r1 ¶ add r0, r1 ¶ sub r0, r1 ¶ add r0, r0, r1 ¶ add r0, r0, #7 ¶ add r0, r0, #8`,
  'reach high registers': `${THUMB} mov r8, r0 ¶ mov r0, lr ¶ add r0, r8 ¶ add r8, r8, r1 ¶ add r0, r8, r0 ¶ cmp r0, r8 ¶ mov pc, lr`,
  'work on sp and pc': `${THUMB} add sp, #8 ¶ sub sp, sp, #8 ¶ add sp, #-8 ¶ add r0, sp, #4 ¶ add r0, pc, #4 ¶ ldr r0, [sp] ¶ ldr r0, [pc, #4] ¶ add r0, sp`,
  'set flags with an S when unified': `${UNIFIED}${THUMB} movs r0, #1 ¶ movs r0, r1 ¶ adds r0, r1 ¶ adds r0, #1 ¶ adds r0, r0, #1 ¶ adds r0, r1, #1 ¶ subs r0, 200 ¶ rsbs r0, r1, #0 ¶ negs r0, r1 ¶ lsls r0, #2 ¶ lsls r0, r0, r1 ¶ movs r0, r1, lsl #2`,
  'swap their sources where that is the same': `${UNIFIED}${THUMB} ands r0, r1, r0 ¶ orrs r0, r0, r1 ¶ eors r0, r1, r0 ¶ adcs r0, r1, r0 ¶ muls r0, r1, r0 ¶ muls r0, r0, r1`,
  'swap add and sub': `${UNIFIED}${THUMB} adds r0, #-1 ¶ subs r0, r1, #-2`,
  'transfer blocks': `${THUMB} push {r4, lr} ¶ pop {pc} ¶ ldmia r0!, {r1, r2} ¶ stmia r0!, {r1} ¶ ${UNIFIED} ldm r0, {r0, r1} ¶ ldm r0, {r1}`,
  'take sp in block transfers': `${UNIFIED}${THUMB} ldmia sp!, {r1, r2} ¶ ldmfd sp!, {r0}`,
  branch: `${THUMB} a: b a ¶ beq a ¶ bl a ¶ bal a ¶ bl b ¶ ${UNIFIED} b.n a ¶ bne.n b ¶ b:`,
  'refuses a conditional branch out of reach': `${THUMB} beq a ¶ .space 300 ¶ a:`,
  'refuses a missing S when unified': `${UNIFIED}${THUMB} add r0, r1, #1`,
  'refuses a condition': `${THUMB} addeq r0, r1`,
});

agreesWithGnu(judge, 'linking', {
  'joins files': {
    'a.s': '.global x ¶ bl f ¶ ldr r0, =y ¶ loop: b loop ¶ .data ¶ x: .word f',
    'b.s': '.globl f, y ¶ f: ldr r0, =x ¶ loop: b loop ¶ .data ¶ y: .word x + 4',
  },
  'shares constants': { 'a.s': 'ldr r0, =N ¶ .byte N', 'b.s': '.global N ¶ N = 5' },
  'prefers a strong symbol': { 'a.s': '.weak f ¶ bl f ¶ f: .word f', 'b.s': '.global f ¶ nop ¶ f: nop' },
  'takes the first weak symbol': { 'a.s': '.weak f ¶ f: .word f', 'b.s': '.weak f ¶ f: .word f' },
  'makes a missing weak symbol 0': '.weak f ¶ .word f, f + 4 ¶ ldr r0, =f',
  'gives a function a second name': `.word g, h ¶ .thumb_func ¶ f: nop ¶ .thumb_set g, f ¶ .set h, f`,
  'marks a function by its type': `.word f ¶ ${THUMB} .type f, %function ¶ f: nop ¶ .size f, . - f`,
  'merges common symbols': { 'a.s': '.comm x, 4, 4 ¶ .word x', 'b.s': '.comm x, 4, 4 ¶ .word x' },
  'prefers data to a common symbol': {
    'a.s': '.comm x, 4 ¶ .word x',
    'b.s': '.data ¶ .global x ¶ x: .word 7',
  },
  'takes a common symbol twice': '.comm x, 4, 4 ¶ .comm x, 4, 4 ¶ .word x',
  'refuses two strong symbols': { 'a.s': '.global f ¶ f: nop', 'b.s': '.global f ¶ f: nop' },
  "refuses another file's local symbol": { 'a.s': 'bl f', 'b.s': 'f: nop' },
});

// Where these go is the linker's own choice, so they are judged by what the program does.
const EXIT = 'mov r7, #1; svc 0';
test.for(
  Object.entries({
    'veneers carry calls between ARM and Thumb': {
      'a.s': `.global _start, arm; _start: mov r0, #1; bl thumb; bl thumb; ${EXIT}
              .type arm, %function; arm: add r0, r0, r0; bx lr`,
      'b.s': '.global thumb; .thumb_func; thumb: push {lr}; add r0, #3; bl arm; pop {r1}; bx r1',
    },
    'a call to a missing weak function does nothing': {
      'a.s': `.global _start; .weak f; _start: mov r0, #3; bl f; ${EXIT}`,
    },
    'a common symbol has the largest size that any file gives it': {
      'a.s': `.comm x, 4, 4; .comm y, 4, 4; .global _start
              _start: ldr r1, =x; mov r0, #9; str r0, [r1, #4]; ldr r1, =y; ldr r0, [r1]; ${EXIT}`,
      'b.s': '.comm x, 16, 4',
    },
    "the linker's own symbols mark the ends of .bss": {
      'a.s': `.global _start; _start: ldr r0, =__bss_end__; ldr r1, =__bss_start__; sub r0, r0, r1
              ldr r1, =_end; ldr r1, =_edata; ldr r1, =_etext; ldr r1, =__bss_start; ${EXIT}; .bss; .space 24`,
    },
  }),
)('%s', ([, files]) => {
  const { stop, output } = run(files);
  expect({ status: stop.exitCode, output }).toEqual(judge(files, () => gnuRun(files)));
});
