// The layout of the CPSR and SPSRs, and the processor modes.

import { USER_MODE } from '../../isa/machine';
import { APSR_FIELDS, bitField, type BitField, masksOf } from '../../isa/status-fields';

const CONTROL_FIELDS = {
  BigEndian: bitField('E', 9, 1, 'Loads and stores are big-endian', 'v6'),
  MaskAbort: bitField('A', 8, 1, 'Imprecise aborts are masked', 'v6'),
  MaskIrq: bitField('I', 7, 1, 'IRQ interrupts are masked'),
  MaskFiq: bitField('F', 6, 1, 'FIQ interrupts are masked'),
  Thumb: bitField('T', 5, 1, 'Thumb state'),
  Mode: bitField('mode', 0, 5, 'The processor mode'),
};

export const CPSR_FIELDS: readonly BitField[] = [...APSR_FIELDS, ...Object.values(CONTROL_FIELDS)];

export const INTERRUPT_MASKS = [CONTROL_FIELDS.MaskAbort, CONTROL_FIELDS.MaskIrq, CONTROL_FIELDS.MaskFiq];

/** Each field's mask. */
export const Status = masksOf(CONTROL_FIELDS);

export interface Mode {
  readonly name: string;
  /** As in `sp_svc`. */
  readonly suffix: string;
  readonly bits: number;
  /** The registers of which it has its own copy. Only such a mode has an SPSR. */
  readonly banked: readonly number[];
}

export const MODES = {
  user: { name: 'User', suffix: 'usr', bits: USER_MODE, banked: [] },
  fiq: { name: 'FIQ', suffix: 'fiq', bits: 0x11, banked: [8, 9, 10, 11, 12, 13, 14] },
  irq: { name: 'IRQ', suffix: 'irq', bits: 0x12, banked: [13, 14] },
  supervisor: { name: 'Supervisor', suffix: 'svc', bits: 0x13, banked: [13, 14] },
  abort: { name: 'Abort', suffix: 'abt', bits: 0x17, banked: [13, 14] },
  undefined: { name: 'Undefined', suffix: 'und', bits: 0x1b, banked: [13, 14] },
  system: { name: 'System', suffix: 'sys', bits: 0x1f, banked: [] },
} as const satisfies Record<string, Mode>;

export const ALL_MODES: readonly Mode[] = Object.values(MODES);

const BY_BITS = Array.from({ length: Status.Mode + 1 }, (_, bits) =>
  ALL_MODES.find((mode) => mode.bits === bits),
);

export const modeOf = (status: number): Mode | undefined => BY_BITS[status & Status.Mode];
