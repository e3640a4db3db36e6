// Why a Cortex-M fault happened: the bits of the CFSR and the HFSR.

import { bitField, type BitField } from '../../isa/status-fields';
import { Exception } from './exception-table';

export interface FaultCause extends BitField {
  readonly exception: number;
}

const cause = (exception: number, name: string, position: number, meaning: string): FaultCause => ({
  ...bitField(name, position, 1, meaning),
  exception,
});

const { MemManage, BusFault, UsageFault } = Exception;

export const FAULT_CAUSES = {
  neverExecutable: cause(MemManage, 'IACCVIOL', 0, 'code was fetched from a region that can never hold any'),
  fetch: cause(BusFault, 'IBUSERR', 8, 'code was fetched from where there is no memory'),
  data: cause(BusFault, 'PRECISERR', 9, 'a load or store was refused'),
  unstacking: cause(
    BusFault,
    'UNSTKERR',
    11,
    'the stack pointer was not at memory on return from an exception',
  ),
  stacking: cause(BusFault, 'STKERR', 12, 'the stack pointer was not at memory on entry to an exception'),
  addressValid: cause(BusFault, 'BFARVALID', 15, 'BFAR holds the address that was refused'),
  undefined: cause(UsageFault, 'UNDEFINSTR', 16, 'an instruction was undefined'),
  invalidState: cause(UsageFault, 'INVSTATE', 17, 'code was entered with bit 0 of its address clear'),
  invalidReturn: cause(
    UsageFault,
    'INVPC',
    18,
    'a handler returned with an EXC_RETURN value, or a stacked xPSR, that does not fit',
  ),
  noCoprocessor: cause(UsageFault, 'NOCP', 19, 'a coprocessor was missing or switched off'),
  unaligned: cause(UsageFault, 'UNALIGNED', 24, 'an address was not aligned'),
  divideByZero: cause(UsageFault, 'DIVBYZERO', 25, 'a number was divided by zero'),
};

export const HARD_FAULT_CAUSES = {
  forced: bitField('FORCED', 30, 1, 'Another fault could not be handled as itself'),
  vectorTable: bitField('VECTTBL', 1, 1, 'A vector could not be read'),
};

/** In the DFSR. */
export const BREAKPOINT_EVENT = 0b10;
