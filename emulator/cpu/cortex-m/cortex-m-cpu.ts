// A Cortex-M processor's state: two stack pointers, the special registers, and its system control settings.

import { SP } from '../../isa/registers';
import { ApsrField, Special } from '../../isa/special-registers';
import { Cpu } from '../cpu';
import {
  APSR_FIELDS,
  bitField,
  type BitField,
  GE_FIELD,
  itStateBits,
  itStateIn,
  maskOf,
  presentIn,
} from '../../isa/status-fields';
import { Exception, exceptionName, ExceptionTable, THREAD_PRIORITY } from './exception-table';

const THUMB_FIELD = bitField('T', 24, 1, 'Thumb state. With it clear, the next instruction faults');
export const EXCEPTION_FIELD = bitField(
  'exception',
  0,
  9,
  'The number of the exception being handled, or 0 in Thread mode',
);

export const CONTROL_FIELDS = [
  bitField('FPCA', 2, 1, 'The floating-point registers are in use', 'vfp'),
  bitField('SPSEL', 1, 1, 'sp is the process stack pointer'),
  bitField('nPRIV', 0, 1, 'Thread mode is unprivileged', 'v7'),
];
const [floatActive, processStack, unprivileged] = CONTROL_FIELDS.map((field) => maskOf(field));
export const Control = { floatActive, processStack, unprivileged };

export const Configuration = {
  threadWhileActive: 1,
  userPends: 2,
  trapUnaligned: 8,
  trapDivision: 16,
  alignStack: 0x200,
} as const;
export const FloatContext = { automatic: 1 << 31, lazy: 1 << 30 } as const;
/** CPACR's two bits for coprocessor 10. */
export const FloatAccess = { position: 20, privileged: 1, full: 3, all: 0xf << 20 } as const;
const CpsMask = { primask: 0b010, faultmask: 0b001 } as const;

export class CortexMCpu extends Cpu {
  readonly statusName = 'xpsr';
  readonly statusFields: readonly BitField[] = [
    ...presentIn(this.model.architecture, APSR_FIELDS),
    THUMB_FIELD,
    EXCEPTION_FIELD,
  ];
  readonly exceptions = this.has('v7') ? new ExceptionTable(240, 0xff) : new ExceptionTable(32, 0xc0);

  /** The IPSR. */
  exception = 0;
  primask = 0;
  faultmask = 0;
  basepri = 0;

  /** The System Control Block's registers that are only storage. */
  readonly system = {
    VTOR: 0,
    SCR: 0,
    CCR: Configuration.alignStack | (this.has('v7') ? 0 : Configuration.trapUnaligned),
    CFSR: 0,
    HFSR: 0,
    DFSR: 0,
    MMFAR: 0,
    BFAR: 0,
    CPACR: 0,
    FPCCR: FloatContext.automatic | FloatContext.lazy,
    FPCAR: 0,
    FPDSCR: 0,
  };

  private controlBits = 0;
  /** Whichever of MSP and PSP is not sp. */
  private otherSp = 0;

  get status(): number {
    return (
      (this.apsr | itStateBits(this.itState) | (this.thumb ? maskOf(THUMB_FIELD) : 0) | this.exception) >>> 0
    );
  }

  /** Only an exception changes the exception number. */
  set status(value: number) {
    this.apsr = value;
    this.thumb = (value & maskOf(THUMB_FIELD)) !== 0;
    this.itState = this.has('v6T2') ? itStateIn(value) : 0;
  }

  get modeName(): string {
    return this.exception === 0 ? 'Thread' : `Handler (${exceptionName(this.exception)})`;
  }

  get isPrivileged(): boolean {
    return this.exception !== 0 || !(this.control & Control.unprivileged);
  }

  get unalignedAccess(): 'works' | 'faults' {
    return this.system.CCR & Configuration.trapUnaligned ? 'faults' : 'works';
  }

  get faultsOnDivisionByZero(): boolean {
    return (this.system.CCR & Configuration.trapDivision) !== 0;
  }

  get isFloatEnabled(): boolean {
    const access = (this.system.CPACR >> FloatAccess.position) & FloatAccess.full;
    return access === FloatAccess.full || (access === FloatAccess.privileged && this.isPrivileged);
  }

  get control(): number {
    return this.controlBits;
  }

  /** A handler always uses the main stack. */
  set control(given: number) {
    const value =
      given &
      maskOf(...presentIn(this.model.architecture, CONTROL_FIELDS)) &
      (this.exception === 0 ? -1 : ~Control.processStack);
    if ((value ^ this.controlBits) & Control.processStack) {
      const sp = this.read(SP);
      this.write(SP, this.otherSp);
      this.otherSp = sp;
    }
    this.controlBits = value;
    this.recheckFloat();
  }

  /** The priority that an exception must beat. A sleep ends even for one that PRIMASK holds back. */
  executionPriority(ignoresPrimask = false): number {
    const { exceptions } = this;
    const boosts = [
      this.basepri === 0 ? THREAD_PRIORITY : exceptions.group(this.basepri),
      this.primask && !ignoresPrimask ? 0 : THREAD_PRIORITY,
      this.faultmask ? exceptions.priority(Exception.HardFault) : THREAD_PRIORITY,
    ];
    return Math.min(exceptions.activePriority, ...boosts);
  }

  /** As a debugger sees it, whatever the privilege. */
  readSpecial(register: number): number {
    switch (register) {
      case Special.msp:
      case Special.psp:
        return this.isCurrentStack(register) ? this.read(SP) : this.otherSp;
      case Special.primask:
        return this.primask;
      case Special.basepri:
      case Special.basepri_max:
        return this.basepri;
      case Special.faultmask:
        return this.faultmask;
      case Special.control:
        return this.control;
      default:
        return 0;
    }
  }

  writeSpecial(register: number, value: number): void {
    const priority = value & this.exceptions.priorityMask;
    switch (register) {
      case Special.msp:
      case Special.psp:
        if (this.isCurrentStack(register)) this.write(SP, value & ~3);
        else this.otherSp = (value & ~3) >>> 0;
        break;
      case Special.primask:
        this.primask = value & 1;
        break;
      case Special.basepri:
        this.basepri = priority;
        break;
      case Special.basepri_max:
        if (priority !== 0 && (priority < this.basepri || this.basepri === 0)) this.basepri = priority;
        break;
      case Special.faultmask:
        // It cannot be set from HardFault or NMI.
        if (!(value & 1) || this.executionPriority() >= 0) this.faultmask = value & 1;
        break;
      case Special.control:
        this.control = value;
        break;
    }
  }

  /** In the numbers of the status registers, bit 0 adds the IPSR and bit 2 leaves out the APSR. The EPSR reads as 0. */
  readStatus(register: number): number {
    if (register < Special.msp) return (register & 4 ? 0 : this.apsr) | (register & 1 ? this.exception : 0);
    return this.isPrivileged || register === Special.control ? this.readSpecial(register) : 0;
  }

  writeStatus(register: number, fields: number, value: number): void {
    if (register <= Special.xpsr) {
      const mask =
        (fields & ApsrField.flags ? ~maskOf(GE_FIELD) : 0) | (fields & ApsrField.ge ? maskOf(GE_FIELD) : 0);
      this.apsr = (this.apsr & ~mask) | (value & mask);
    } else if (this.isPrivileged) {
      this.writeSpecial(register, value);
    }
  }

  changeState(masks: number, disable: boolean): void {
    if (masks & CpsMask.primask) this.writeStatus(Special.primask, 0, Number(disable));
    if (masks & CpsMask.faultmask && this.has('v7')) this.writeStatus(Special.faultmask, 0, Number(disable));
  }

  /** The first floating-point instruction starts a context, which exceptions then save. */
  override beginFloat(): void {
    if (this.control & Control.floatActive || !(this.system.FPCCR & FloatContext.automatic)) return;
    this.fpscr = this.system.FPDSCR;
    this.control |= Control.floatActive;
  }

  /** Its other control registers are in memory. */
  readFloatControl(): undefined {
    return undefined;
  }

  writeFloatControl(): boolean {
    return false;
  }

  private isCurrentStack(register: number): boolean {
    return (register === Special.psp) === ((this.control & Control.processStack) !== 0);
  }
}
