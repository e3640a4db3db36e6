// Works out which registers and flags must be in locals at each join, and which need not be stored there.

import { closesLoop } from './control-flow';
import type { Step } from './region';

/** A callee works on the arena, so nothing stays in a local across a call. */
const keepsLocals = (step: Step): boolean => !step.callsOut || step.isConditional;

function untilStable(
  steps: readonly Step[],
  field: 'live' | 'unsaved',
  compute: (step: Step) => number,
): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const step of steps) {
      const mask = compute(step);
      changed ||= mask !== step[field];
      step[field] = mask;
    }
  }
}

const union = (masks: number[]): number => masks.reduce((all, mask) => all | mask, 0);

function live(step: Step): number {
  const { reads, writes } = step.instruction.effects;
  const after = keepsLocals(step) ? union(step.successors.map((successor) => successor.live)) : 0;
  return reads | (step.isConditional ? after | writes : after & ~writes);
}

function unsaved(step: Step): number {
  const sources = step.predecessors.filter(keepsLocals);
  const changed = union(sources.map((source) => source.unsaved | source.instruction.effects.writes));
  return step.isJoin ? changed & step.live : changed;
}

function overwritten(step: Step): number {
  const { effects } = step.instruction;
  const isGuarded = step.guards.some(({ arrive, before, after }) => arrive ?? before ?? after);
  if (effects.mayFault || effects.usesSystem || isGuarded || step.callsOut || effects.branch === 'indirect')
    return 0;
  const edges = [
    ...(effects.branch === undefined ? [] : [step.taken]),
    ...(effects.branch === undefined || step.isConditional ? [step.following] : []),
  ];
  // An edge that leaves the region, or that checks the fuel, needs everything.
  const afterwards = edges.map((next) => (next && !closesLoop(step, next) ? next.overwritten : 0));
  return effects.writes | afterwards.reduce((all, mask) => all & mask);
}

/** `steps` are in reverse postorder. */
export function analyseDataFlow(steps: readonly Step[]): void {
  const backwards = steps.toReversed();
  untilStable(backwards, 'live', live);
  untilStable(steps, 'unsaved', unsaved);
  for (const step of backwards) step.overwritten = overwritten(step);
}
