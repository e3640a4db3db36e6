// Expands the table's syntax strings into spellings: one mnemonic with one list of slots.

import type { FixedFields } from '../fields';
import type { Encoding, Syntax } from '../instruction';
import { IT_PATTERNS } from '../it-state';
import { adrLabel, BARE_BASE, BRANCH_TARGET, LATER_TARGET, LITERAL_LABEL, memorySlot } from './address-slots';
import type { FieldWriter } from './field-writer';
import {
  FLOAT_LANE,
  floatListSlot,
  floatRegisterSlot,
  REAL_IMMEDIATE,
  REAL_ZERO,
  SINGLE_PAIR,
} from './float-slots';
import * as names from './name-slots';
import * as numbers from './number-slots';
import * as registers from './register-slots';
import type { Slot } from './slot';

export interface Spelling {
  readonly encoding: Encoding;
  /** In lower case, with any S but without a condition. */
  readonly mnemonic: string;
  /** The syntax that it came from. */
  readonly syntax: string;
  readonly fixed: FixedFields;
  readonly slots: readonly Slot[];
  /** An optional last operand that this spelling leaves out. */
  readonly omitted?: Slot;
  /** Kept here by the encoder. */
  writer: FieldWriter | undefined;
}

const coprocessorRegister = (field: 'CRd' | 'CRn' | 'CRm'): Slot =>
  names.numberedNameSlot(field, 'c', 'a coprocessor register, c0 to c15');

export const OPTION_SLOT = numbers.numberSlot('imm', 'braced');

/** Any other name in a syntax is a register: Rn and the like for a core one, and Sn or Dn for a floating-point one. */
const SLOTS: Record<string, Slot | undefined> = {
  'Rn{!}': registers.BASE_WITH_WRITE_BACK,
  'sp{!}': registers.STACK_WITH_WRITE_BACK,
  'Rt-pair': registers.REGISTER_PAIR,
  registers: registers.REGISTER_LIST,
  'low-registers': registers.LOW_REGISTER_LIST,
  'single-register': registers.SINGLE_REGISTER_LIST,

  '#imm': numbers.numberSlot('imm'),
  '#mode': numbers.numberSlot('mode'),
  '#lsb': numbers.numberSlot('amount'),
  '#imm+1': numbers.adjustedNumberSlot(1, () => -1, 1),
  '#width': numbers.adjustedNumberSlot(1, ({ amount }) => amount - 1, 1),
  '#fraction16': numbers.adjustedNumberSlot(-1, () => 16, 0),
  '#fraction32': numbers.adjustedNumberSlot(-1, () => 32, 1),
  number: numbers.numberSlot('imm', 'bare'),
  option: OPTION_SLOT,
  '#const': numbers.ROTATED_IMMEDIATE,
  '#pattern': numbers.THUMB_IMMEDIATE,
  rotation: numbers.ROTATION,
  shift: numbers.IMMEDIATE_SHIFT,
  'type Rs': numbers.REGISTER_SHIFT,
  '#amount': numbers.SHIFT_AMOUNT,
  'ror #n': numbers.BYTE_ROTATION,

  '[Rn]': BARE_BASE,
  '[Rn, #imm]': memorySlot(false),
  '[Rn, Rm]': memorySlot(true),
  '[Rn, Rm, lsl #1]': memorySlot(true),
  '[Rn], #imm': memorySlot(false, true),
  '[Rn], Rm': memorySlot(true, true),
  label: LITERAL_LABEL,
  'later-label': adrLabel(1),
  'earlier-label': adrLabel(-1),
  target: BRANCH_TARGET,
  'later-target': LATER_TARGET,

  psr: names.STATUS_REGISTER,
  psr_fields: names.STATUS_FIELDS,
  special: names.SPECIAL_REGISTER,
  special_fields: names.SPECIAL_FIELDS,
  aif: names.INTERRUPT_MASKS,
  endianness: names.ENDIANNESS,
  domain: names.BARRIER_DOMAIN,
  control: names.FLOAT_CONTROL,
  APSR_nzcv: names.FLAGS_AS_DESTINATION,
  ...Object.fromEntries(
    IT_PATTERNS.map((letters) => [`condition${letters}`, names.firstConditionSlot(letters)]),
  ),

  coproc: names.numberedNameSlot('coproc', 'p', 'a coprocessor, p0 to p15'),
  opc1: numbers.numberSlot('opc1', 'bare'),
  opc2: numbers.numberSlot('opc2', 'bare'),
  CRd: coprocessorRegister('CRd'),
  CRn: coprocessorRegister('CRn'),
  CRm: coprocessorRegister('CRm'),

  'Sm+1': floatRegisterSlot('s', 'm', 1),
  'Dn[lane]': FLOAT_LANE,
  'S-pair': SINGLE_PAIR,
  'S-registers': floatListSlot('s'),
  'D-registers': floatListSlot('d'),
  'X-registers': floatListSlot('d', 1),
  '#real': REAL_IMMEDIATE,
  '#0.0': REAL_ZERO,
};

const slotNamed = (name: string): Slot =>
  (SLOTS[name] ??= name.startsWith('R')
    ? registers.registerSlot(name)
    : floatRegisterSlot(name.startsWith('S') ? 's' : 'd', name.slice(1)));

const SLOT_NAME = /\[Rn\], (?:#imm|Rm)|\[.*?\]|[^ ,][^,]*/g;

function operandVariants(operands: string): Pick<Spelling, 'slots' | 'omitted'>[] {
  const tail = /^(.*)\{, (.*)\}$/.exec(operands);
  if (tail) {
    const shorter = operandVariants(tail[1]).map(({ slots }) => ({ slots, omitted: slotNamed(tail[2]) }));
    return [...shorter, ...operandVariants(`${tail[1]}, ${tail[2]}`)];
  }
  // Without its own operand, the destination is the first source: Rdn or Rdm.
  const texts = operands.startsWith('{')
    ? [operands.replace(/^\{(\w+,)\}/, '$1'), operands.replace(/^\{(\w+),\} \w/, '$1')]
    : [operands];
  return texts.map((text) => ({ slots: (text.match(SLOT_NAME) ?? []).map(slotNamed) }));
}

/** `ADD{S}` is ADD with the field S clear, and ADDS with it set. */
function mnemonicVariants(mnemonic: string, encoding: Encoding): [string, FixedFields][] {
  const match = /^(.*)\{([SL])\}$/.exec(mnemonic);
  if (!match) return [[mnemonic, {}]];
  const [stem, field] = [match[1], match[2] as 'S' | 'L'];
  const values =
    field in encoding.pattern.fieldMasks || encoding.setsFlagsOutsideIt
      ? [0, 1]
      : [encoding.implied?.[field] ?? 0];
  return values.map((value) => [value ? stem + field : stem, { [field]: value }]);
}

function expand(encoding: Encoding, syntax: Syntax): Spelling[] {
  const [text, fixed] = typeof syntax === 'string' ? [syntax, {}] : syntax;
  const [mnemonic, ...operands] = text.split(' ');
  const variants = operandVariants(operands.join(' '));
  return mnemonicVariants(mnemonic, encoding).flatMap(([name, suffix]) =>
    variants.map(({ slots, omitted }) => ({
      encoding,
      mnemonic: name.toLowerCase(),
      syntax: text,
      fixed: { ...suffix, ...fixed },
      slots,
      omitted,
      writer: undefined,
    })),
  );
}

const expanded = new Map<Encoding, Spelling[]>();

export function spellingsOf(encoding: Encoding): readonly Spelling[] {
  let spellings = expanded.get(encoding);
  if (!spellings) {
    spellings = encoding.syntax.flatMap((syntax) => expand(encoding, syntax));
    expanded.set(encoding, spellings);
  }
  return spellings;
}
