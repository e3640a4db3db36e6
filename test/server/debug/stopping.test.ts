// The kinds of breakpoint, macros, and jumps.

import { expect, test } from 'vitest';
import { atEntry } from './client';

const SUM = `mov r0, #0
ldr r1, =list
loop: ldr r2, [r1], #4
add r0, r0, r2
cmp r2, #5
bne loop
str r0, [r1]
nop
b .
.data
list: .word 1, 2, 3, 4, 5, 0
text: .asciz "hi"
count: .hword 300`;

const setOn = (client, breakpoints) =>
  client.ask('setBreakpoints', { source: { path: client.path() }, breakpoints });

async function valuesAtStops(client, expression) {
  const values = [];
  while (!(await client.move('continue')).startsWith('finished'))
    values.push(await client.number(expression));
  return values;
}

test.each([
  [{ condition: 'r2 > 3' }, [4, 5]],
  [{ condition: 'r2 & 1 == 0 && [r1] != 5' }, [2]],
  [{ hitCondition: '3' }, [3]],
  [{ hitCondition: '>= 4' }, [4, 5]],
  [{ hitCondition: '% 2', condition: 'r2 != 1' }, [3, 5]],
])('a breakpoint with %j stops for %j', async (conditions, values) => {
  const client = await atEntry(SUM);
  await setOn(client, [{ line: 4, ...conditions }]);
  expect(await valuesAtStops(client, 'r2')).toEqual(values);
});

test('a log point prints once for each pass, and a bad condition stops and says why', async () => {
  const client = await atEntry(SUM);
  const { breakpoints } = await setOn(client, [
    { line: 5, logMessage: 'sum {r0}', hitCondition: '< 3' },
    { line: 7, condition: 'nothing' },
    { line: 8, hitCondition: 'often' },
  ]);
  expect(breakpoints[2]).toMatchObject({ verified: false, message: expect.stringContaining('hit count') });
  expect(await client.move('continue')).toBe('breakpoint at 7');
  await client.move('reverseContinue');
  await client.move('continue');
  expect(client.output('console')).toMatch(
    /^sum 0x00000001 \(1\)\nsum 0x00000003 \(3\)\n(The condition nothing .*\n){2}$/,
  );
});

test('a function breakpoint takes a label, and suggests one for a slip', async () => {
  const client = await atEntry(SUM);
  const { breakpoints } = await client.ask('setFunctionBreakpoints', {
    breakpoints: [{ name: 'loop' }, { name: 'lop' }],
  });
  expect(breakpoints[1].message).toContain('Did you mean loop?');
  expect(await client.move('continue')).toBe('function breakpoint at 3');
});

async function watch(client, info, accessType = 'write') {
  const { dataId } = await client.ask('dataBreakpointInfo', info);
  await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, accessType }] });
}

test('a data breakpoint stops after a load or a store in its range, and before it going back', async () => {
  const client = await atEntry(SUM);
  await watch(client, { name: 'list + 6', asAddress: true, bytes: 4 }, 'read');
  expect(await valuesAtStops(client, 'r2')).toEqual([2, 3]);
  await watch(client, { name: 'list', variablesReference: await client.scope('Data') });
  expect(await client.move('reverseContinue')).toBe('data breakpoint at 7');
  expect(await client.move('continue')).toBe('data breakpoint at 8');
  expect((await client.ask('dataBreakpointInfo', { name: 'nothing' })).dataId).toBeNull();
});

test('a data breakpoint on a register or a flag stops when it changes', async () => {
  const client = await atEntry(SUM);
  await watch(client, { name: 'r0', variablesReference: await client.scope('Registers') });
  expect(await valuesAtStops(client, 'r0')).toEqual([1, 3, 6, 10, 15]);
  await watch(client, { name: 'Z' });
  expect(await client.move('reverseContinue')).toBe('data breakpoint at 5');
});

test('a data breakpoint on a mask stops at the msr in a hot loop that changes it', async () => {
  const client = await atEntry(
    'mov r0, #0\nloop: add r0, #1; lsr r1, r0, #16; lsl r1, #7; eor r1, #0xd3\nmsr cpsr_c, r1\nadd r2, r0, #0\nb loop',
    { board: 'plain' },
  );
  await watch(client, { name: 'cpsr.I' });
  expect(await client.move('continue')).toBe('data breakpoint at 4');
  expect(await client.evaluate('r0')).toContain('0x00010000');
});

test('a data breakpoint sees what the library stores', async () => {
  const client = await atEntry(
    '.global main; main: push {r4, lr}; ldr r0, =line\nbl gets\npop {r4, pc}; .data; line: .space 9',
    { stdin: 'x\n' },
  );
  await watch(client, { name: 'line' });
  await client.move('continue');
  expect([(await client.frames())[1].line, await client.evaluate('string[line]')]).toEqual([2, '"x"']);
});

test('an exception filter stops in the handler, and the checks filter at a warning', async () => {
  const client = await atEntry(
    'b start\nb undefined\nb call\nstart: svc 1\nudf\nadd r0, r0, #1\nb .\nundefined: movs pc, lr\ncall: movs pc, lr',
  );
  await client.ask('setExceptionBreakpoints', { filters: ['undefined', 'checks'] });
  expect(await client.move('continue')).toBe('exception at 2');
  expect(await client.ask('exceptionInfo')).toMatchObject({
    exceptionId: 'Undefined Instruction',
    description: 'It was taken on line 5.',
  });
  expect(await client.move('continue')).toBe('exception at 6');
});

test('a jump to a line runs nothing on the way', async () => {
  const client = await atEntry(SUM);
  const { targets } = await client.ask('gotoTargets', { source: { path: client.path() }, line: 8 });
  expect(await client.move('goto', { targetId: targets[0].id })).toBe('goto at 8');
  expect([await client.move('continue'), await client.number('r1')]).toEqual(['finished at 9', 0]);
});

const MACROS = `.macro inner
mov r1, #1
mov r2, #2
.endm
.macro outer
mov r0, #0
inner
.endm
outer
adrl r3, 1f + 0x1004
outer
1: b .`;

test('a step goes over a macro or into it, and a pseudo-instruction is one line', async () => {
  const client = await atEntry(MACROS);
  const lines = [];
  for (const command of ['stepIn', 'next', 'stepIn', 'next', 'stepBack', 'stepOut', 'next', 'next'])
    lines.push(
      await client.move(command).then(async () => (await client.frames()).map(({ line }) => line).join('<')),
    );
  expect(lines).toEqual(['6<9', '7<9', '2<7<9', '3<7<9', '2<7<9', '10', '11', '12']);
});

test("a breakpoint in a macro's body stops in each expansion", async () => {
  const client = await atEntry(MACROS);
  await client.breakAt([3]);
  for (const call of [9, 11]) {
    await client.move('continue');
    expect((await client.frames()).map(({ name, line }) => `${name} ${line}`).slice(0, 2)).toEqual([
      'inner (macro) 3',
      'outer (macro) 7',
    ]);
    expect((await client.frames())[2].line).toBe(call);
  }
});

test('data labels are variables, arrays open, and their items can be set', async () => {
  const client = await atEntry(SUM);
  const data = await client.variables(await client.scope('Data'));
  expect(data.map(({ name, value }) => `${name} ${value}`)).toEqual([
    'list {1, 2, 3, 4, 5, 0}',
    'text "hi"',
    'count 0x012c (300)',
  ]);
  await client.ask('setVariable', {
    variablesReference: data[0].variablesReference,
    name: '[1]',
    value: '-9',
  });
  expect(await client.evaluate('[list + 4]@2')).toBe('{-9, 3}');
  expect(await client.evaluate('byte[text], 2')).toBe('{104, 105}');
  await client.move('next');
  await client.move('next');
  await client.move('next');
  expect([await client.evaluate('r1'), await client.number('[r1, r2, lsl #2]')]).toEqual([
    expect.stringContaining('(list+4)'),
    3,
  ]);
});
