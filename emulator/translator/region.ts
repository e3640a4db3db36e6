// Picks the instructions that one WebAssembly function will hold.

import type { CodeCache } from '../cpu/code-cache';
import type { Cpu } from '../cpu/cpu';
import type { CachedInstruction } from '../cpu/located-instruction';
import { LR } from '../isa/registers';
import { pageOf } from '../memory/page-table';
import type { Guard } from './guard';
import { isRoutine } from './system-emitter';

/** One instruction in a region's control-flow graph. The analyses fill in the rest. */
export class Step {
  /** The steps that can come next. A callee is a region of its own, unless it is inlined. */
  taken?: Step;
  following?: Step;
  readonly predecessors: Step[] = [];
  /** It is a call whose callee is part of this region. */
  isInlined = false;
  /** Within such a callee, where it should return to. */
  returnsTo?: number;

  /** Its place in reverse postorder. An edge to an earlier step closes a loop. */
  order = -1;
  dominator?: Step;
  isLoopHeader = false;
  /** Paths meet here, with the registers that matter in agreed locals. */
  isJoin = false;
  /** The joins whose immediate dominator this is, earliest first. */
  readonly joins: Step[] = [];

  /** The most instructions that can run from here before the fuel is checked again. */
  longestRun = 0;
  /** Masks of locations on arrival: may be read; may differ from the arena; will be written before any exit. */
  live = 0;
  unsaved = 0;
  overwritten = 0;
  guards: readonly Guard[] = [];

  constructor(readonly instruction: CachedInstruction) {}

  get isConditional(): boolean {
    return this.instruction.effects.isConditional;
  }

  get callsOut(): boolean {
    return this.instruction.isCall && !this.isInlined;
  }

  get successors(): Step[] {
    return [this.taken, this.following].filter((step) => step !== undefined);
  }
}

export interface Region {
  readonly entry: Step;
  readonly steps: readonly Step[];
  /** Positions that it leaves out only because they have not run yet. */
  readonly unexplored: readonly number[];
}

export interface Surroundings {
  readonly cpu: Cpu;
  readonly code: CodeCache;
  /** These two are about the other regions. */
  holds(instruction: CachedInstruction): boolean;
  startsAt(position: number): boolean;
  /** With virtual memory, the next page may be mapped apart from this one. */
  readonly staysInPage: boolean;
}

/** A region is all that its entry reaches if that is this little, even where other regions hold it too. */
const MOST_STEPS_WITH_OVERLAP = 250;
/** Larger code is shared out instead: the optimising compiler's time would be lost on copies. */
const MOST_STEPS = 600;
const MOST_COPIES = 60;
/** A function that is this short, and calls no other, is copied to where it is called. */
const LONGEST_INLINED = 40;
const MOST_INLINED = 250;

/** The interpreter keeps mode changes and exceptions, and notices a branch to itself. */
export function isTranslatable(cpu: Cpu, instruction: CachedInstruction): boolean {
  const { effects, position, nextItState } = instruction;
  if (effects.usesSystem) return isRoutine(cpu, instruction);
  return (effects.branch === undefined || nextItState === 0) && effects.branch !== position;
}

/** Follows only code that has run, so that data is never mistaken for code and cold paths cost nothing. */
function explore(
  { cpu, code, staysInPage }: Surroundings,
  first: CachedInstruction,
  admits: (instruction: CachedInstruction, size: number) => boolean,
): Region {
  const entry = new Step(first);
  const steps = new Map([[first.position, entry]]);
  const unexplored: number[] = [];

  const stepAt = (position: number, itState: number): Step | undefined => {
    if (staysInPage && pageOf(position) !== pageOf(first.position)) return undefined;
    const instruction = code.lookUp(position, itState);
    const known = instruction && steps.get(position);
    if (known) return known;
    if (!instruction) unexplored.push(position);
    if (!instruction || !isTranslatable(cpu, instruction) || !admits(instruction, steps.size))
      return undefined;
    const step = new Step(instruction);
    steps.set(position, step);
    return step;
  };

  for (const step of steps.values()) {
    const { effects, isCall, next, nextItState } = step.instruction;
    if (typeof effects.branch === 'number' && !isCall) step.taken = stepAt(effects.branch, 0);
    if (effects.branch === undefined || isCall || step.isConditional)
      step.following = stepAt(next, nextItState);
  }
  return { entry, steps: [...steps.values()], unexplored };
}

/** The function that a step calls, if it is fit to be inlined. */
function shortCallee(around: Surroundings, { instruction }: Step): Region | undefined {
  const { cpu, code, staysInPage } = around;
  const { branch } = instruction.effects;
  if (!instruction.isCall || typeof branch !== 'number') return undefined;
  if (staysInPage && pageOf(branch) !== pageOf(instruction.position)) return undefined;
  const first = code.lookUp(branch);
  if (!first || !isTranslatable(cpu, first)) return undefined;
  const callee = explore(around, first, (_, size) => size <= LONGEST_INLINED);
  const all = callee.steps.map((step) => step.instruction);
  const exits = all.filter(({ effects }) => effects.branch === 'indirect');
  // Thumb-1 pops its return address into a low register.
  const keepsLink = all.some(({ effects }) => effects.reads & (1 << LR));
  const returns = exits.every(({ isReturn, jumpsTo }) => isReturn || (keepsLink && jumpsTo !== undefined));
  const isShortLeaf = all.length <= LONGEST_INLINED && !all.some(({ isCall }) => isCall);
  return isShortLeaf && exits.length > 0 && returns ? callee : undefined;
}

function withCalleesInlined(around: Surroundings, region: Region): Region {
  const [steps, unexplored] = [[...region.steps], [...region.unexplored]];
  for (const call of region.steps) {
    if (steps.length - region.steps.length > MOST_INLINED) break;
    const callee = call.following && shortCallee(around, call);
    if (!callee) continue;
    for (const step of callee.steps) {
      if (step.instruction.effects.branch !== 'indirect') continue;
      step.returnsTo = call.instruction.next;
      step.taken = call.following;
    }
    call.isInlined = true;
    call.taken = callee.entry;
    if (!call.isConditional) call.following = undefined;
    steps.push(...callee.steps);
    unexplored.push(...callee.unexplored);
  }
  return { entry: region.entry, steps, unexplored };
}

function ownSteps(around: Surroundings, first: CachedInstruction): Region {
  const whole = explore(around, first, (_, size) => size <= MOST_STEPS_WITH_OVERLAP);
  if (whole.steps.length <= MOST_STEPS_WITH_OVERLAP) return whole;
  // Limits apply only after a branch, so that a region ends where the interpreter would start a block.
  const straightOn = new Set([first.effects.branch === undefined ? first.next : undefined]);
  let copies = 0;
  return explore(around, first, (instruction, size) => {
    if (instruction.itState !== 0) return true;
    if (around.startsAt(instruction.position)) return false;
    if (around.holds(instruction)) copies++;
    const isFull = size >= MOST_STEPS || (around.holds(instruction) && copies > MOST_COPIES);
    if (isFull && (!straightOn.has(instruction.position) || size >= 2 * MOST_STEPS)) return false;
    if (instruction.effects.branch === undefined) straightOn.add(instruction.next);
    return true;
  });
}

export const findRegion = (around: Surroundings, first: CachedInstruction): Region =>
  withCalleesInlined(around, ownSteps(around, first));
