// VFP's short vectors: with the FPSCR's Len set, one instruction works on several registers of a bank.

import { Fields } from '../../isa/fields';
import { vectorShapeIn } from '../../isa/fpscr';

export const BANK_BYTES = 32;

/** The fields of each operation in turn. A register in the first bank is a scalar. */
export function vectorElements(fields: Fields, bankSize: number, fpscr: number): Fields[] {
  const { length, stride } = vectorShapeIn(fpscr);
  const isScalar = (register: number): boolean => register % (4 * bankSize) < bankSize;
  if (isScalar(fields.Vd)) return [fields];
  return Array.from({ length }, (_, index) => {
    const moved = (register: number): number =>
      (register & -bankSize) | ((register + index * stride) % bankSize);
    const { Vd, Vn, Vm } = fields;
    return Object.assign(new Fields(), fields, {
      Vd: moved(Vd),
      Vn: moved(Vn),
      Vm: isScalar(Vm) ? Vm : moved(Vm),
    });
  });
}

/** Whether an operation reads a register that an earlier one wrote. */
export const usesOwnResults = (elements: readonly Fields[]): boolean =>
  elements.some(({ Vd: written }, index) =>
    elements.slice(index + 1).some(({ Vd, Vn, Vm }) => [Vd, Vn, Vm].includes(written)),
  );
