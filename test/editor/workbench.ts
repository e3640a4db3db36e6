// Real VS Code with the VSIX installed, driven through Chromium as a user would drive it.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { expect } from 'vitest';
import { installExtension, serveEditor } from '../../scripts/code-server.mjs';
import { packageExtension } from '../../scripts/package.mjs';

function findChromium(): string {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error("Chromium is missing: install Debian's chromium, or set CHROMIUM to its path");
  return found;
}

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  // A test types sooner than a person would, while the last action may still move the focus.
  'workbench.quickOpen.closeOnFocusLost': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  // The terminal's text is then in the page, and not on a canvas.
  'terminal.integrated.gpuAcceleration': 'off',
};

/** The workspace holds the examples and `files`. */
export async function startEditor(files: Record<string, string>, settings = {}) {
  const executablePath = findChromium();
  const temporary = mkdtempSync(join(tmpdir(), 'armlab-editor-'));
  const [profile, folder, vsix] = ['profile', 'examples', 'armlab.vsix'].map((name) => join(temporary, name));
  cpSync('examples', folder, { recursive: true });
  mkdirSync(join(folder, '.vscode'));
  for (const [name, text] of Object.entries({
    ...files,
    '.vscode/settings.json': JSON.stringify({ ...SETTINGS, ...settings }),
  }))
    writeFileSync(join(folder, name), text);
  packageExtension(vsix);
  installExtension(profile, vsix);

  const server = await serveEditor(profile);
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1'],
  });
  return {
    folder,
    /** The ids of this editor's own processes that run `armlab COMMAND`. */
    processes: (command: string) =>
      execFileSync('ps', ['-eo', 'pid,args'], { encoding: 'utf8' })
        .split('\n')
        .filter((line) => line.includes(profile) && line.includes(`cli.js ${command}`))
        .map((line) => parseInt(line)),
    address: (payload) => server.address(folder, payload),
    async newPage() {
      const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
      page.setDefaultTimeout(20_000);
      return page;
    },
    async stop() {
      await browser.close();
      await server.stop();
      rmSync(temporary, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export class Workbench {
  constructor(readonly page: Page) {}

  webviewOf(extension: string) {
    return this.page
      .frameLocator(`iframe.webview[src*="extensionId=${extension}"]`)
      .frameLocator('#active-frame');
  }

  get panel() {
    return this.webviewOf('armlab.armlab');
  }

  register(name: string) {
    return this.panel.getByRole('textbox', { name, exact: true });
  }

  activity = () => this.panel.getByRole('status').innerText();
  changedRegisters = () =>
    this.panel.locator('[aria-label=Registers] .register.changed .name').allInnerTexts();
  isDebugging = () => this.page.locator('.debug-toolbar').isVisible();
  terminalText = () => this.textOf('.terminal-wrapper.active .xterm-rows');
  stoppedLine = () => this.textOf('.debug-call-stack .stack-frame .line-number');

  section(name: string) {
    return this.panel.getByRole('region', { name, exact: true });
  }

  async breakOn(text: string) {
    await this.clickLine(text);
    await this.press('F9');
    await this.page.locator('.codicon-debug-breakpoint').first().waitFor();
  }

  async theme(name: string, kind: string) {
    await this.command('Preferences: Color Theme');
    await this.pick(name);
    await this.page.locator(`.monaco-workbench.${kind}`).waitFor();
  }

  async textOf(selector: string) {
    return (await this.page.locator(selector).allInnerTexts()).join('\n').replaceAll('\u00a0', ' ');
  }

  async press(key: string) {
    await this.page.keyboard.press(key);
  }

  async command(title: string) {
    await this.press('F1');
    await this.pick(`>${title}`, title);
  }

  async pick(typed: string, label = typed) {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first().click();
  }

  async open(name: string) {
    await this.command('View: Show Explorer');
    await this.page
      .locator('.explorer-folders-view')
      .getByRole('treeitem', { name: new RegExp(`^${name}`) })
      .dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async clickLine(text: string) {
    await this.page.locator('.editor-instance .view-line', { hasText: text }).first().click();
  }

  async stopDebugging() {
    if (await this.isDebugging()) await this.press('Shift+F5');
    await expect.poll(this.isDebugging).toBe(false);
  }

  /** Saved only when SCREENSHOTS names a folder. */
  async screenshot(name: string) {
    if (!process.env.SCREENSHOTS) return;
    await this.page.mouse.move(300, 15);
    await this.page.waitForTimeout(1500);
    await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}
