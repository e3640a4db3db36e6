// What a student does in the first hour, in real VS Code.

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startEditor, Workbench } from './workbench';

const FILES = {
  'mistake.s': '_start:\n    mov r1, #1\n    mov r0, #65537\n',
  'flood.s': '_start: ldr r0, =text\nagain:  svc 2\n        b again\ntext:   .asciz "on and on\\n"\n',
  'bug.s': `@ Adds up a list, and prints a letter for each item.
_start: ldr     r0, =list
        mov     r1, #4
        mov     r4, #0
        bl      sum
        ldr     r1, =total
        str     r0, [r1]
done:   b       done

sum:    push    {r5, lr}
        mov     r5, r0
        mov     r4, #0
next:   ldr     r2, [r5], #4
        adds    r4, r4, r2, lsl #1
        add     r0, r1, #'a'
        svc     0
        subs    r1, r1, #1
        bne     next
        mov     r0, r4
        pop     {r5, pc}

        .data
list:   .word   12, 7, 30
total:  .word   0
name:   .asciz  "ArmLab"
`,
  'markup.s': 'mov r0, #0; mov r1, #0; adr r2, text; swi 0x204; b .\ntext: .asciz "<img src=x>"\n',
  'unmended.s': 'mov r0, #65537\n',
  'wild.s': '_start:\n    ldr r1, =0x5000\n    bx r1\n',
};

let editor: Awaited<ReturnType<typeof startEditor>>;
beforeAll(async () => void (editor = await startEditor(FILES)));
afterAll(() => editor?.stop());

describe('with the VSIX installed and no launch file', () => {
  let code: Workbench;
  const valueOf = (name: string) => () => code.register(name).inputValue();

  beforeAll(async () => {
    code = new Workbench(await editor.newPage());
    await code.page.goto(editor.address({ openFile: join(editor.folder, 'mistake.s') }));
    // Until the extension is running, F5 and F9 do nothing.
    await code.page.locator('.squiggly-error').waitFor();
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await code.screenshot(`failed ${task.name}`);
    // A list left open would take the next test's keys.
    if (task.result?.state === 'fail') await code.press('Escape');
    await code.stopDebugging();
  });
  afterAll(() => code?.page.close());

  test('F5 stops at a breakpoint, and a step marks the register that changed', async () => {
    await code.open('sum.s');
    await code.breakOn('r0, r0, r3');
    await code.press('F5');
    await expect.poll(code.stoppedLine).toBe('13:9');
    await expect.poll(valueOf('r3')).toBe('0x0000000c');
    expect(await valueOf('r0')()).toBe('0x00000000');

    await code.press('F10');
    await expect.poll(valueOf('r0')).toBe('0x0000000c');
    expect(await code.changedRegisters()).toEqual(['r0', 'pc']);
    await expect.poll(code.stoppedLine).toBe('14:9');
    await code.press('F5');
    await expect.poll(valueOf('r3')).toBe('0x00000007');
    await expect.poll(code.stoppedLine).toBe('13:9');
  });

  test('registers and flags are edited in the panel, and a bad value is explained', async () => {
    await code.clickLine('r0, r0, r3');
    await code.press('F5');
    await expect.poll(code.activity).toBe('Paused');
    await code.register('r0').fill('nonsense');
    await code.register('r0').press('Enter');
    expect(await code.panel.getByRole('alert').innerText()).toContain(
      'nonsense is not a register or a label',
    );
    await code.register('r0').fill('0x100');
    await code.register('r0').press('Enter');
    await expect.poll(() => code.textOf('.debug-variables')).toContain('0x00000100 (256)');
    await code.panel.getByRole('button', { name: 'V flag' }).press('Space');
    await expect.poll(valueOf('cpsr')).toBe('0x100001d3');

    await code.command('Remove All Breakpoints');
    await code.page.locator('.codicon-debug-breakpoint').first().waitFor({ state: 'detached' });
    await code.press('F5');
    await expect.poll(code.activity).toBe('Finished');
    expect(await valueOf('r0')()).toBe('0x00000164');
    await expect.poll(code.terminalText).toContain('sum.s:19: the program reached a branch to itself');
  });

  test('the terminal takes a line of input, with corrections, and the last registers stay', async () => {
    await code.open('greet.s');
    await code.press('F5');
    await expect.poll(code.activity).toBe('Waiting for input');
    await code.page.locator('.terminal-wrapper.active .xterm.focus').waitFor();
    await code.page.keyboard.type('Adx');
    await code.press('Backspace');
    await code.page.keyboard.type('a\n');
    await expect
      .poll(code.terminalText)
      .toMatch(/What is your name\? Ada\s+Hello, Ada\s+greet.s:\d+: .*status 0/);
    await expect.poll(code.isDebugging).toBe(false);
    expect(await code.activity()).toBe('Exited');
    expect(await valueOf('r7')()).toBe('0x00000001');
    await code.screenshot('exited');
  });

  test('the run button saves the file and shows its output', async () => {
    await code.open('hello.s');
    await code.clickLine('.asciz');
    await code.press('Home');
    await code.page.keyboard.insertText('.ascii "Edited. "; ');
    await code.page.locator('.editor-actions').getByRole('button', { name: 'Debug ARM Program' }).click();
    await expect.poll(code.terminalText).toContain('Edited. Hello from ARM!');
    expect(readFileSync(join(editor.folder, 'hello.s'), 'utf8')).toContain('Edited.');
  });

  test('Ctrl+C in the terminal pauses a program that floods it', async () => {
    await code.open('flood.s');
    await code.press('F5');
    await expect.poll(code.terminalText).toContain('on and on');
    await expect.poll(code.activity).toBe('Running');
    await code.page.locator('.terminal-wrapper.active .xterm').click();
    await code.press('Control+C');
    await expect.poll(code.activity).toBe('Paused');
  });

  test('a mistake is underlined, and F5 explains it', async () => {
    await code.open('mistake.s');
    await code.page.locator('.squiggly-error').waitFor();
    await code.press('F5');
    await expect.poll(code.terminalText).toMatch(/mistake.s:3:13: error: .*0x10001/);
    await expect.poll(() => code.textOf('.notifications-toasts')).toContain('mistake.s:3');
    await code.screenshot('mistake');
    await code.command('Notifications: Clear All Notifications');
  });

  test('a hover explains, completion offers a label, and a quick fix mends the line', async () => {
    await code.open('mistake.s');
    await code.clickLine('#65537');
    await code.press('F8');
    await code.press('Escape');
    await code.press('Control+.');
    await code.page.locator('.action-widget', { hasText: 'ldr r0, =65537' }).waitFor();
    await code.press('Enter');
    await code.page.locator('.squiggly-error').waitFor({ state: 'detached' });
    await code.press('Control+End');
    await code.page.keyboard.type('bhi _s', { delay: 100 });
    await code.press('Control+Space');
    await code.page.locator('.suggest-widget .monaco-list-row', { hasText: '_start' }).waitFor();
    await code.press('Tab');
    await code.press('Home');
    await code.command('Show or Focus Hover');
    await expect.poll(() => code.textOf('.monaco-hover-content')).toMatch(/go to _start.*unsigned higher/s);
    await code.screenshot('hover');
    await code.press('Escape');
    await code.command('ArmLab: Show Listing');
    await expect.poll(() => code.textOf('.editor-instance .view-lines')).toMatch(/8afffffc +bhi _start/);
    await code.page.keyboard.type('nop; ');
    await expect.poll(() => code.textOf('.editor-instance .view-lines')).toContain('8afffffb');
    await code.command('ArmLab: Search Instructions');
    await code.pick('leading zero', 'CLZ');
    await code.page.locator('.tab', { hasText: 'CLZ' }).waitFor();
    await code.webviewOf('vscode.markdown').getByRole('heading', { name: 'CLZ' }).waitFor();
    await code.screenshot('reference');
    await code.command('File: Save All Files');
    // A preview that is still taking the focus can swallow the command, and would crowd the later tests.
    const tabsAfterClosing = async () => {
      await code.command('View: Close All Editors');
      return code.page.locator('.tab').count();
    };
    await expect.poll(tabsAfterClosing).toBe(0);
  });

  test('a fault is explained at its line, and the disassembly opens there', async () => {
    await code.open('wild.s');
    await code.press('F5');
    await expect.poll(() => code.textOf('.exception-widget')).toContain('jumped to 0x00005000');
    await code.screenshot('fault');
    await code.command('View: Show Run and Debug');
    await code.page.locator('.debug-call-stack .stack-frame').click({ button: 'right' });
    await code.page.getByRole('menuitem', { name: 'Open Disassembly View' }).hover();
    await code.press('Enter');
    await expect.poll(() => code.textOf('.disassembly-view')).toMatch(/mov r1, #0x5000.*bx r1/s);
    await code.screenshot('disassembly');
  });

  test('the status bar shows what was detected, colours follow it, and a click changes it', async () => {
    await code.open('keil.s');
    const status = code.page.locator('.statusbar-item', { hasText: 'armasm' });
    await expect.poll(() => status.innerText()).toContain('armasm · cortex-m · cortex-m4');
    const colourOf = (text) =>
      code.page.locator('.view-line span span', { hasText: text }).first().getAttribute('class');
    await expect.poll(() => colourOf('*')).toBe(await colourOf('A Keil program'));
    await status.click();
    await code.screenshot('target');
    await code.pick('cortex-m0');
    await expect.poll(() => status.innerText()).toContain('cortex-m0');
    expect(await code.textOf('.editor-instance .view-lines')).toContain('; armlab: cpu=cortex-m0');
  });

  test('warnings, the timeline and "who wrote this?" take the whole machine back', async () => {
    await code.open('bug.s');
    await code.press('F5');
    await expect.poll(code.activity).toBe('Finished');
    await expect.poll(code.terminalText).toMatch(/edc.*past the end of list/s);
    await code.page.locator('.squiggly-warning').first().waitFor();
    await code.screenshot('narrow');

    await code.section('Warnings').getByRole('button', { name: 'past the end' }).click();
    await expect.poll(code.activity).toBe('In the past');
    await expect.poll(code.terminalText).toMatch(/^edc\s*$/);
    await expect.poll(() => code.textOf('.editor-instance .view-lines')).toContain('→ r2 = 0');

    await code.page.locator('.debug-toolbar').getByRole('button', { name: 'Step Back' }).first().click();
    await expect.poll(() => code.section('This instruction').innerText()).toMatch(/bne next.*Holds/s);

    await code.register('r4').press('?');
    await expect
      .poll(() => code.section('This instruction').innerText())
      .toMatch(/adds r4.*0x0000001e lsl 1/s);
    expect(await valueOf('r4')()).toBe('0x00000026');
    expect(await code.section('Stack').innerText()).toMatch(/sum.*saved r5.*saved lr\s+_start\+16/s);
    await code.panel.getByRole('button', { name: 'Arrange' }).click();
    await code.page.locator('.editor-instance .terminal-wrapper').waitFor();
    await expect
      .poll(() => code.panel.locator('body').evaluate(() => Math.min(innerWidth, innerHeight)))
      .toBeGreaterThan(600);
    await code.screenshot('dark');

    const slider = code.panel.getByRole('slider', { name: 'Moment in the run' });
    await slider.press('Home');
    await expect.poll(valueOf('pc')).toBe('0x00000000');
    await expect.poll(code.terminalText).toMatch(/^\s*$/);
    // The focus has stayed in the panel.
    await code.page.waitForTimeout(1000);
    await code.press('ArrowRight');
    await expect.poll(valueOf('r0')).not.toBe('0x00000000');
    await code.page.waitForTimeout(1000);
  });

  test('memory is followed, shown by unit and edited, and registers change their base', async () => {
    await code.breakOn('subs');
    await code.press('F5');
    await expect.poll(code.activity).toBe('Paused');
    const memory = code.section('Memory');
    await memory.getByRole('gridcell', { name: 'r5 points here' }).click();
    await code.page.keyboard.type('2a\n');
    await memory.getByRole('button', { name: 'Add a memory view' }).click();
    await memory.getByRole('textbox').last().fill('name');
    await memory.getByRole('textbox').last().press('Enter');
    await memory.getByRole('combobox').last().selectOption('Bytes');
    await memory.getByRole('gridcell', { name: /^41 at .*name/ }).waitFor();
    await code.panel.getByRole('combobox', { name: 'Number format' }).selectOption('Character');
    expect(await valueOf('r0')()).toBe("'e'");
    await code.panel.getByRole('combobox', { name: 'Number format' }).selectOption('Hex');
    await code.clickLine('subs');
    await code.press('F5');
    await expect.poll(valueOf('r2')).toBe('0x0000002a');
    await memory.getByRole('gridcell', { name: /^0000002a at .*just read/ }).waitFor();
    if (process.env.SCREENSHOTS) {
      await code.theme('Dark High Contrast', 'hc-black');
      await code.screenshot('contrast');
      await code.theme('Dark Modern', 'vs-dark');
    }
    await memory.getByRole('slider').last().press('End');
    await memory.getByRole('rowheader', { name: 'fffffff0' }).waitFor();
    await memory.getByRole('button', { name: 'Close this view' }).last().click();
    await code.command('View: Show Run and Debug');
  });

  test('on the DE1-SoC a switch lights its LED, and a key interrupts and colours the screen', async () => {
    await code.open('de1soc.s');
    await code.press('F5');
    await code.panel.getByRole('switch', { name: 'SW 3' }).click();
    await code.panel.getByRole('img', { name: 'LEDR 3 is on' }).waitFor();
    await code.panel.getByRole('button', { name: 'KEY 0' }).click();
    await code.panel.getByRole('img', { name: 'HEX 0 has the segments 0x06' }).waitFor();
    const pixel = () =>
      code.panel
        .locator('.screen canvas')
        .first()
        .evaluate((canvas) => [...canvas.getContext('2d').getImageData(319, 0, 1, 1).data]);
    await expect.poll(pixel).toEqual([255, 0, 0, 255]);
    await code.screenshot('de1soc');
  });

  test.each([
    ['launchpad', 'LED red is on'],
    ['lpc2148', 'P1 out 23 is on'],
    ['embest', 'Display 0 has the segments 0x3f'],
  ])('the %s example shows on its board', async (name, sight) => {
    await code.open(`${name}.s`);
    await code.press('F5');
    await code.panel.getByRole('img', { name: sight }).waitFor();
    await code.screenshot(name);
  });

  test('the MMU view walks an address through the tables', async () => {
    await code.open('versatilepb.s');
    await code.press('F5');
    await expect.poll(code.activity).toBe('Finished');
    await code.register('Address to translate').fill('r0');
    await code.register('Address to translate').press('Enter');
    await expect.poll(() => code.section('MMU').innerText()).toMatch(/Entry 0x800.*section.*0x101f1000/s);
    await code.screenshot('mmu');
  });

  test('the pipeline is stepped by cycle and explains a stall, the source has its counts, and the history goes back', async () => {
    await code.open('hazard.s');
    await code.press('F5');
    await expect.poll(() => code.section('Profile').innerText()).toContain('57 cycles');
    await expect
      .poll(() =>
        code.page
          .locator('.view-line', { hasText: 'subs    r1' })
          .first()
          .evaluate((line) =>
            Array.from(
              line.querySelectorAll('span'),
              (span) => getComputedStyle(span, '::before').content,
            ).join(),
          ),
      )
      .toContain('8×');
    const pipeline = code.section('Pipeline');
    await pipeline.locator('.cell.held.stage-1').last().hover();
    await pipeline.getByText('add needs r2, which ldr has at the end of MEM').waitFor();
    for (const cycle of [58, 57, 56]) {
      await pipeline.getByRole('button', { name: 'Back one cycle' }).click();
      await expect.poll(() => pipeline.getByRole('timer').innerText()).toBe(`cycle ${cycle}`);
    }
    expect(await pipeline.getByRole('listitem', { name: 'EXE' }).innerText()).toContain('bubble');
    await code.screenshot('pipeline');
    await code.section('History').getByRole('button').click();
    await code
      .section('History')
      .getByRole('button', { name: /ldr r2/ })
      .nth(1)
      .click();
    await expect.poll(valueOf('r1')).toBe('0x00000002');
    await code.screenshot('history');
    await code.section('History').getByRole('button').first().click();
  });

  test('the cache shows why the last access missed', async () => {
    await code.open('loop-order.s');
    await code.press('F5');
    await expect.poll(() => code.section('Data cache').innerText()).toContain('was a capacity miss');
    await code.section('Profile').scrollIntoViewIfNeeded();
    await code.screenshot('cache');
  });

  test('a uARM kernel is stepped into its BIOS, with its tables in sight', async () => {
    await code.command('View: Show Explorer');
    await code.page
      .locator('.explorer-folders-view')
      .getByRole('treeitem', { name: 'uarm', exact: true })
      .click();
    await code.open('kernel.s');
    await code.press('Control+g');
    const lines = readFileSync('examples/uarm/kernel.s', 'utf8').split('\n');
    await code.page.keyboard.type(
      `${lines.findIndex((line) => line.includes('acknowledge the terminal')) + 1}\n`,
    );
    await code.press('F9');
    await code.press('F5');
    await expect.poll(code.terminalText).toContain('A');
    await expect.poll(code.activity).toBe('Paused');
    for (const name of ['Registers', 'This instruction', 'Memory', 'TLB', 'Page tables', 'Old and New areas'])
      await code.section(name).getByRole('button').first().click();
    await expect.poll(() => code.section('TLB').innerText()).toMatch(/0x80000000\s+1\s.*D V/);
    for (let step = 0; step < 3; step++) {
      const before = await code.stoppedLine();
      await code.press('F11');
      await expect.poll(code.stoppedLine).not.toBe(before);
    }
    await code.page.locator('.editor-instance .view-line', { hasText: 'bios_swi' }).first().waitFor();
    await code.screenshot('uarm');
    for (const name of ['Registers', 'This instruction', 'Memory'])
      await code.section(name).getByRole('button').first().click();
    await code.command('Remove All Breakpoints');
  });

  test('the editor says when either server dies, and goes on, and a session leaves no process behind', async () => {
    await code.open('sum.s');
    await code.press('F5');
    await expect.poll(code.activity).toBe('Finished');
    process.kill(editor.processes('dap')[0], 'SIGKILL');
    await code.page.getByText('debugger has stopped unexpectedly').first().waitFor();
    await expect.poll(code.isDebugging).toBe(false);
    const [server] = editor.processes('lsp');
    process.kill(server, 'SIGKILL');
    await code.page.getByText('has been started again').first().waitFor();
    await code.open('unmended.s');
    await expect.poll(() => editor.processes('lsp').filter((id) => id !== server).length).toBe(1);
    await code.page.locator('.squiggly-error').first().waitFor();
    await code.open('markup.s');
    await code.press('F5');
    await expect.poll(() => code.section('Board').innerText()).toContain('<img src=x>');
    expect(await code.panel.locator('img').count()).toBe(0);
    expect(
      await code.panel.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content'),
    ).toMatch(/^default-src 'none'(?!.*unsafe)/);
    await code.stopDebugging();
    await expect.poll(() => editor.processes('dap')).toEqual([]);
    await code.command('Notifications: Clear All Notifications');
  });

  test('an exception shows its bank in use, in the light theme too', async () => {
    await code.command('Preferences: Toggle between Light/Dark Themes');
    await code.page.locator('.monaco-workbench.vs').waitFor();
    await code.open('svc-handler.s');
    await code.breakOn('{r4, lr}');
    await code.press('F5');
    await expect.poll(() => code.textOf('.debug-call-stack')).toContain('Supervisor Call handler');
    await code.screenshot('light');
    await code.panel.getByText('Banked registers').click();
    await expect.poll(valueOf('spsr_svc')).toBe('0x00000110');
    expect(await code.panel.getByRole('columnheader', { name: 'in use' }).innerText()).toContain('svc');
    await code.register('spsr_und').scrollIntoViewIfNeeded();
    await code.screenshot('banks');
  });

  test('on Cortex-M the panel has its own registers, and the floating-point ones', async () => {
    await code.open('systick.s');
    await code.clickLine('SysTick');
    await code.press('Control+End');
    await code.breakOn('adds');
    await code.press('F5');
    await expect.poll(valueOf('xpsr')).toBe('0x0100000f');
    await code.panel.getByText('Special registers').click();
    expect(await valueOf('msp')()).toBe('0x20000fe0');
    await code.screenshot('cortex-m');
    await code.panel.getByText('Floating-point registers').click();
    await code.register('s1').fill('1.5');
    await code.register('s1').press('Enter');
    await expect.poll(valueOf('d0')).toBe('0x3fc0000000000000');
    await code.register('d0').scrollIntoViewIfNeeded();
    await code.screenshot('float');
  });
});

test('the extension-host suite passes', async () => {
  const page = await editor.newPage();
  const log: string[] = [];
  let finish: (status: number) => void;
  const status = new Promise((done) => (finish = done));
  await page.exposeFunction('codeAutomationLog', (_type, args) => log.push(args.join(' ').split('\n')[0]));
  await page.exposeFunction('codeAutomationExit', (exitStatus) => finish(exitStatus));
  await page.goto(
    editor.address({
      extensionDevelopmentPath: resolve('.'),
      extensionTestsPath: resolve('test/editor/host-suite.cjs'),
    }),
  );
  expect(await status, log.join('\n')).toBe(0);
  expect(log.join('\n')).toMatch(/\d+ tests passed/);
});
