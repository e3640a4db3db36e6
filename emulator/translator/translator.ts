// Decides what is hot, translates it, links the pieces, and throws them away when their code changes.

import { type CallStack, NOWHERE } from '../cpu/call-stack';
import type { CodeCache } from '../cpu/code-cache';
import type { Cpu } from '../cpu/cpu';
import type { CachedInstruction } from '../cpu/located-instruction';
import type { AddressSpace } from '../memory/address-space';
import { Layout } from '../memory/arena';
import { settleFlags } from './deferred-flags';
import { Dispatcher } from './dispatcher';
import type { Instrumentation } from './guard';
import { findRegion, isTranslatable } from './region';
import { compileRegion } from './region-compiler';
import { createTable, instantiate, type Translated } from './wasm';

/** Instructions interpreted from one place before translating it is likely to pay. */
const HOT = 1500;
/** V8 swaps in optimised code only between calls, so translated code returns this often. */
const MOST_FUEL = 1 << 20;
/** Guest calls nest this deep on the host's stack. Deeper ones unwind it and start again. */
const MOST_DEPTH = 256;
/** How often a region is translated again to take in paths that have since become hot. */
const MOST_REGROWTHS = 6;
/** Stores beside code after which every store gets the finer check. */
const MANY_STORES_BESIDE_CODE = 2000;
/** A region does without windows once this many have failed to open, each within so many instructions of the last. */
const MANY_UNOPENED = 50;
const SOON = 20_000;

interface Link {
  readonly target: Entry;
  readonly table: WebAssembly.Table;
  readonly slot: number;
}

interface Version {
  readonly code: Translated;
  readonly outgoing: readonly Link[];
}

/** A position at which translated code starts, or may come to. */
class Entry {
  /** With virtual memory, one for each physical page that has been run at this address. */
  readonly versions = new Map<number, Version>();
  /** The page whose version is linked in. It is 0 until there is virtual memory. */
  frame = 0;
  code?: Translated;
  heat = 0;
  regrowths = 0;
  unopenedWindows = 0;
  lastUnopenedAt = 0;
  readonly incoming = new Set<Link>();
  /** Regions that would have included this position, had it run by then. */
  readonly waiting = new Set<Entry>();

  constructor(
    readonly position: number,
    public threshold: number,
  ) {}
}

export class Translator {
  /** How many of the CPU's instructions ran as translated code. */
  instructions = 0;

  /** By position, signed: V8 is slow to look up a number above 2³¹. */
  private readonly entries = new Map<number, Entry>();
  private readonly dependents = new Map<CachedInstruction, Set<Entry>>();
  private dispatcher?: Dispatcher;
  private checksGuards = false;
  private checksFrames = false;

  constructor(
    private readonly cpu: Cpu,
    private readonly memory: AddressSpace,
    private readonly code: CodeCache,
    private readonly calls: CallStack | undefined,
    private readonly instrumentation: Instrumentation,
    private readonly threshold = HOT,
  ) {
    code.onDrop = (instruction, frame, hasChanged) => {
      for (const entry of this.dependents.get(instruction) ?? []) {
        // Code that keeps changing is left to the interpreter for longer each time.
        if (entry.code && hasChanged) entry.threshold = Math.min(2 * entry.threshold, 256 * threshold);
        this.replace(entry, this.checksFrames ? frame : 0, undefined);
      }
      this.dependents.delete(instruction);
    };
  }

  /** Runs translated code for as long as there is some, without passing an instruction count of `limit`. */
  run(limit: number): void {
    const { cpu } = this;
    this.noticeVirtualMemory();
    if (this.instrumentation.isOutdated) {
      if (limit - cpu.instructions < this.threshold) return;
      this.forgetAll();
    }
    for (;;) {
      const { position } = cpu;
      const entry = this.entries.get(position | 0);
      if (entry && this.checksFrames) this.followMapping(entry);
      const code = entry?.code;
      if (!code || cpu.itState !== 0 || cpu.bigEndian) return;
      this.dispatcher?.remember(position, code);
      const fuel = Math.min(limit - cpu.instructions, MOST_FUEL);
      const used = fuel - code(fuel, NOWHERE, MOST_DEPTH);
      this.noticeUnopenedWindow();
      if (used === 0) return;
      settleFlags(this.memory.arena);
      cpu.instructions += used;
      this.instructions += used;
    }
  }

  /** Notes that the interpreter ran `count` instructions from `position`. */
  warm(position: number, count: number): void {
    if (!this.checksGuards && this.memory.storesBesideGuards > MANY_STORES_BESIDE_CODE) {
      this.checksGuards = true;
      this.forgetAll();
    }
    this.noticeVirtualMemory();
    const entry = this.entryAt(position);
    entry.heat += count;
    if (entry.code || entry.heat < entry.threshold) return;
    entry.heat = 0;
    if (!this.translatable(position)) return;
    if (this.instrumentation.isOutdated) this.forgetAll();
    const growing = [...entry.waiting].filter((each) => each.code && each.regrowths++ < MOST_REGROWTHS);
    entry.waiting.clear();
    for (const each of growing.length > 0 ? growing : [entry]) this.translate(each);
  }

  /** Its pages may only be new. But one that is never used, or is a device's, keeps it shut for good. */
  private noticeUnopenedWindow(): void {
    const { words } = this.memory.arena;
    const mark = words[Layout.unopenedWindow >> 2];
    if (mark === 0) return;
    words[Layout.unopenedWindow >> 2] = 0;
    const entry = this.entryAt(~mark >>> 0);
    const isSoon = Math.abs(this.cpu.instructions - entry.lastUnopenedAt) < SOON;
    entry.unopenedWindows = isSoon || entry.unopenedWindows >= MANY_UNOPENED ? entry.unopenedWindows + 1 : 0;
    entry.lastUnopenedAt = this.cpu.instructions;
    if (entry.unopenedWindows >= MANY_UNOPENED) this.translate(entry);
  }

  private noticeVirtualMemory(): void {
    if (this.checksFrames === this.memory.hasBeenTranslated) return;
    this.forgetAll();
    this.checksFrames = true;
  }

  private followMapping(entry: Entry): void {
    const frame = this.memory.frameOfCode(entry.position);
    // Where nothing may be run, the linked version turns back by itself.
    if (frame === undefined || frame === entry.frame) return;
    entry.frame = frame;
    this.link(entry);
  }

  private forgetAll(): void {
    this.instrumentation.isOutdated = false;
    for (const entry of this.entries.values()) {
      for (const frame of entry.versions.keys()) this.replace(entry, frame, undefined);
      entry.regrowths = 0;
    }
    this.dependents.clear();
  }

  private translatable(position: number): CachedInstruction | undefined {
    const instruction = this.code.lookUp(position);
    return instruction && isTranslatable(this.cpu, instruction) ? instruction : undefined;
  }

  private entryAt(position: number): Entry {
    let entry = this.entries.get(position | 0);
    if (!entry) {
      entry = new Entry(position, this.threshold);
      this.entries.set(position | 0, entry);
    }
    return entry;
  }

  private translate(entry: Entry): void {
    const first = this.translatable(entry.position);
    if (!first) return;
    if (this.checksFrames) this.followMapping(entry);
    const frame = this.checksFrames ? entry.frame : undefined;
    const { arena } = this.memory;
    const { dispatch } = (this.dispatcher ??= new Dispatcher(arena));
    const region = findRegion(
      {
        cpu: this.cpu,
        code: this.code,
        holds: (instruction) => this.dependents.get(instruction)?.has(entry) === false,
        startsAt: (position) => this.entries.get(position | 0)?.code !== undefined,
        staysInPage: this.checksFrames,
      },
      first,
    );
    const { checksGuards, calls, instrumentation } = this;
    const { hasShadow } = this.memory.ram;
    const { body, localCount, links } = compileRegion(this.code, region.entry, {
      checksGuards,
      frame,
      hasShadow,
      usesWindows: entry.unopenedWindows < MANY_UNOPENED,
      calls,
      instrumentation,
    });
    const table = createTable(links.length);
    const code = instantiate(body, localCount, { memory: arena.memory, table, dispatch });
    const outgoing = links.map((position, slot) => ({ target: this.entryAt(position), table, slot }));
    this.replace(entry, entry.frame, { code, outgoing });
    for (const link of outgoing) {
      link.target.incoming.add(link);
      table.set(link.slot, link.target.code ?? dispatch);
    }
    for (const position of region.unexplored) this.entryAt(position).waiting.add(entry);
    for (const { instruction } of region.steps) {
      this.dependents.set(instruction, (this.dependents.get(instruction) ?? new Set<Entry>()).add(entry));
    }
  }

  private replace(entry: Entry, frame: number, version: Version | undefined): void {
    for (const link of entry.versions.get(frame)?.outgoing ?? []) link.target.incoming.delete(link);
    if (version) entry.versions.set(frame, version);
    else entry.versions.delete(frame);
    this.link(entry);
  }

  /** Puts the version for the entry's frame everywhere that the entry is linked. */
  private link(entry: Entry): void {
    const { dispatcher } = this;
    const code = entry.versions.get(entry.frame)?.code;
    if (!dispatcher || code === entry.code) return;
    entry.code = code;
    for (const { table, slot } of entry.incoming) table.set(slot, code ?? dispatcher.dispatch);
    dispatcher.forget(entry.position);
    if (code) dispatcher.remember(entry.position, code);
  }
}
