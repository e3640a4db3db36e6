// The registers of CP15 that hold what is written to them.

import type { Feature } from '../../isa/architecture';
import { type BitField, bitField, masksOf } from '../../isa/status-fields';

const CONTROL_FIELDS = {
  AFE: bitField('AFE', 29, 1, "AP's low bit is an access flag", 'v6K'),
  EE: bitField('EE', 25, 1, 'Handlers and table walks are big-endian', 'v6'),
  XP: bitField('XP', 23, 1, "Tables are in ARMv6's format, without subpages", 'v6'),
  U: bitField('U', 22, 1, 'Loads and stores may be unaligned', 'v6'),
  V: bitField('V', 13, 1, 'The vectors are at 0xffff0000'),
  I: bitField('I', 12, 1, 'The instruction cache is on'),
  R: bitField('R', 9, 1, 'AP = 0 lets every mode read'),
  S: bitField('S', 8, 1, 'AP = 0 lets privileged modes read'),
  C: bitField('C', 2, 1, 'The data cache is on'),
  A: bitField('A', 1, 1, 'An unaligned access aborts'),
  M: bitField('M', 0, 1, 'The MMU is on'),
};
export const Control = masksOf(CONTROL_FIELDS);

export const WRITE_FIELD = bitField('WnR', 11, 1, 'It was a store', 'v6');
const STATUS = bitField(
  'Status',
  0,
  4,
  '1 alignment, 2 breakpoint, 8 external. For a section and a page: 5, 7 translation; 9, 11 domain; 13, 15 permission',
);
const DOMAINS = Array.from({ length: 16 }, (_, index) =>
  bitField(`D${15 - index}`, 30 - 2 * index, 2, '0 no access, 1 client, 3 manager'),
);

export interface StoredRegister {
  /** CRn, CRm and opc2, a hex digit each. */
  readonly at: number;
  readonly meaning: string;
  readonly since?: Feature;
  readonly fields?: readonly BitField[];
  /** The bits that can be written. */
  readonly mask?: number;
  readonly user?: 'reads' | 'writes';
  /** A write changes how addresses are translated. */
  readonly remaps?: boolean;
  /** It changes nothing in ArmLab, so the debugger leaves it out. */
  readonly isInert?: boolean;
}

const inert = (at: number, meaning: string, since?: Feature): StoredRegister => ({
  at,
  meaning,
  since,
  isInert: true,
});

export const STORED_REGISTERS = {
  SCTLR: { at: 0x100, meaning: 'Control', fields: Object.values(CONTROL_FIELDS), remaps: true },
  CPACR: {
    at: 0x102,
    meaning: 'Coprocessor access',
    since: 'v6',
    mask: 0xf00000,
    fields: [11, 10].map((number) =>
      bitField(`CP${number}`, 2 * number, 2, 'Floating point: 0 off, 1 privileged, 3 every mode'),
    ),
  },
  TTBR0: { at: 0x200, meaning: 'The first-level translation table', remaps: true },
  TTBR1: { at: 0x201, meaning: 'The table for high addresses', since: 'v6', remaps: true },
  TTBCR: {
    at: 0x202,
    meaning: 'Translation table control',
    since: 'v6',
    mask: 7,
    fields: [bitField('N', 0, 3, 'An address with any of this many top bits set uses TTBR1')],
    remaps: true,
  },
  DACR: { at: 0x300, meaning: 'Domain access control', fields: DOMAINS, remaps: true },
  DFSR: {
    at: 0x500,
    meaning: 'Why the last data abort happened',
    fields: [WRITE_FIELD, bitField('Domain', 4, 4, 'The domain of the address'), STATUS],
  },
  IFSR: { at: 0x501, meaning: 'Why the last prefetch abort happened', fields: [STATUS] },
  DFAR: { at: 0x600, meaning: 'The address of the last data abort' },
  IFAR: { at: 0x602, meaning: 'The address of the last prefetch abort', since: 'v6' },
  PAR: { at: 0x740, meaning: 'The result of an address translation operation', since: 'v6K' },
  DCLR: inert(0x900, 'Data cache lockdown'),
  ICLR: inert(0x901, 'Instruction cache lockdown'),
  PRRR: inert(0xa20, 'Primary region remap', 'v7'),
  NMRR: inert(0xa21, 'Normal memory remap', 'v7'),
  VBAR: { at: 0xc00, meaning: 'Where the vectors are, unless V is set', since: 'security', mask: -32 },
  FCSEIDR: {
    at: 0xd00,
    meaning: 'The process ID',
    fields: [bitField('PID', 25, 7, 'Addresses below 32 MB move up by this many times that')],
    remaps: true,
  },
  CONTEXTIDR: {
    at: 0xd01,
    meaning: 'The context ID',
    fields: [bitField('ASID', 0, 8, 'The address space', 'v6')],
  },
  TPIDRURW: { at: 0xd02, meaning: 'A thread ID that User mode can write', since: 'v6K', user: 'writes' },
  TPIDRURO: { at: 0xd03, meaning: 'A thread ID that User mode can read', since: 'v6K', user: 'reads' },
  TPIDRPRW: { at: 0xd04, meaning: 'A thread ID for privileged modes', since: 'v6K' },
} as const satisfies Record<string, StoredRegister>;

export type StoredName = keyof typeof STORED_REGISTERS;
