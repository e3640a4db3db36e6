// B and BL cannot change instruction set. One whose destination is a function in the other set goes by way of a veneer.

import type { InstructionSet } from '../../emulator/isa/architecture';
import { ALWAYS } from '../../emulator/isa/conditions';
import { encode, isRejection } from '../../emulator/isa/encoder';
import { PC } from '../../emulator/isa/registers';
import type { Operand } from '../../emulator/isa/syntax/operand';
import { attemptQuietly, type Diagnostics } from './diagnostic';
import { type Expression, linkedValue } from './expression';
import { BytesFragment, PoolFragment, RawInstructionFragment } from './fragments/data';
import type { InstructionFragment } from './fragments/instruction';
import type { AssemblySymbol } from './symbols';
import { Unit } from './unit';

/** The procedure call standard lets a veneer change r12. */
const SCRATCH: Operand = { kind: 'register', register: 12 };

function addVeneer(unit: Unit, from: InstructionSet, target: Expression, name: string): Expression {
  const { range } = target;
  const add = (set: InstructionSet, mnemonic: string, ...operands: Operand[]): void => {
    const request = {
      architecture: unit.cpu.architecture,
      set,
      address: 0,
      mnemonic: { name: mnemonic, condition: ALWAYS },
      operands,
    };
    const result = encode(request);
    if (isRejection(result)) unit.diagnostics.error(result.code, range, result.message);
    else unit.add(new RawInstructionFragment(range, set, result.size, result.word));
  };
  // A gap, so that code which runs off the end of .text does not run into the first veneer.
  if (unit.section.size === 0) unit.add(new BytesFragment(range, [0, 0, 0, 0]));
  const start = unit.here(range);
  if (!unit.symbols.find(name)) unit.defineLabel(name, range);
  if (from === 'thumb') {
    add('thumb', 'bx', { kind: 'register', register: PC });
    add('thumb', 'nop');
  }
  add('arm', 'ldr', SCRATCH, { kind: 'memory', base: PC, indexing: 'offset', value: 0 });
  add('arm', 'bx', SCRATCH);
  unit.add(new PoolFragment(range, 4, target));
  return start;
}

/** From ARMv5, a call is BLX exactly when it changes state. Returns whether this is such a call. */
function chooseCall(fragment: InstructionFragment, changesState: boolean): boolean {
  const { written } = fragment;
  const { cpu, set, mnemonic } = written;
  const isCall = ['bl', 'blx'].includes(mnemonic.name) && (set === 'thumb' || mnemonic.condition === ALWAYS);
  if (!isCall || !cpu.architecture.features.has('v5T')) return false;
  fragment.written = { ...written, mnemonic: { ...mnemonic, name: changesState ? 'blx' : 'bl' } };
  return true;
}

/** Returns a unit that holds the veneers. */
export function buildVeneers(units: readonly Unit[], diagnostics: Diagnostics): Unit {
  const veneers = new Unit(units[0], units[0].target, diagnostics);
  veneers.section = veneers.sectionNamed('.veneers', 0, veneers.section.attributes);
  const built = new Map<AssemblySymbol, Expression>();
  for (const fragment of units.flatMap(({ branches }) => branches)) {
    const { destination } = fragment;
    const label =
      destination?.kind === 'symbol' ? attemptQuietly(() => linkedValue(destination))?.label : undefined;
    if (!destination || !label?.knowsItsState) continue;
    const from = fragment.written.set;
    const changesState = label.isThumbFunction !== (from === 'thumb');
    if (!label.definition || chooseCall(fragment, changesState) || !changesState) continue;
    fragment.detour =
      built.get(label) ?? addVeneer(veneers, from, destination, `__${label.name}_from_${from}`);
    built.set(label, fragment.detour);
  }
  return veneers;
}
