// A lab's rules on which instructions a program has, and how many.

import { type Image, isCompiled } from '../../emulator/image/image';
import { instructionsIn } from '../../emulator/image/instructions';
import type { Decoded } from '../../emulator/isa/decoder';
import { disassemble } from '../../emulator/isa/disassembler';
import { parseMnemonic } from '../../emulator/isa/syntax/mnemonics';
import type { ProbeSource } from '../../emulator/probes';
import type { Program } from '../project/program';
import { placeAt } from '../project/report';
import type { LabTest } from './lab';
import { Failure } from './submission';

function namesOf(decoded: Decoded, address: number): string[] {
  const { encoding } = decoded;
  if (!encoding) return [];
  const written = disassemble(decoded, encoding.set, address).split(' ')[0];
  const name = parseMnemonic(written)?.name ?? written;
  return [
    encoding.instruction.name.split(' ')[0].toLowerCase(),
    name,
    decoded.fields.S ? name.replace(/s$/, '') : name,
  ];
}

/** The first address of each instruction that the source has, by each name for it. */
function inventory({ image, cpu }: Program): Map<string, number> {
  const found = new Map<string, number>();
  for (const span of image.spans)
    for (const { decoded, address } of instructionsIn(image, cpu.architecture, span))
      if (isOwn(image, address))
        for (const name of namesOf(decoded, address)) if (!found.has(name)) found.set(name, address);
  return found;
}

/** Not ArmLab's library or BIOS. */
const isOwn = (image: Image, address: number): boolean => !isCompiled(image, address);
const inventories = new WeakMap<Image, Map<string, number>>();

const forbiddenAt = (program: Program, name: string, address: number): Failure =>
  failureAt(program, address, `this lab does not allow ${name}`);

export function failureAt(program: Program, address: number, message: string): Failure {
  const place = placeAt(program, address);
  return new Failure(message, { file: place?.file, line: place?.line });
}

/** Throws a `Failure`. */
export function checkSource({ required, forbidden, limits }: LabTest, program: Program): void {
  const { image } = program;
  const size = image.source.lines.reduce(
    (total, line) => total + (line.isCode && isOwn(image, line.address) ? line.size : 0),
    0,
  );
  if (size > (limits.codeSize ?? Infinity))
    throw new Failure(
      `the program has ${size} bytes of instructions, and the limit is ${limits.codeSize ?? 0}`,
    );
  if (required.length + forbidden.length === 0) return;
  const found = inventories.get(image) ?? inventory(program);
  inventories.set(image, found);
  for (const [name, address] of found)
    if (forbidden.includes(name)) throw forbiddenAt(program, name, address);
  const missing = required.find((name) => !found.has(name));
  if (missing) throw new Failure(`this lab asks for ${missing}, and the program has none`);
}

/** Catches an instruction that was written as data, or made by the program. It throws a `Failure` out of the run. */
export const forbiddenProbes =
  ({ forbidden }: LabTest, program: Program): ProbeSource =>
  (instruction) => {
    const { address } = instruction;
    const name =
      isOwn(program.image, address) && namesOf(instruction, address).find((each) => forbidden.includes(each));
    if (name) throw forbiddenAt(program, name, address);
    return undefined;
  };
