// uARM, the ARM7TDMI machine of operating-system courses. The image holds both its ROM and the kernel.

import { alignUp, extractBits, wordsToBytes } from '../../bits';
import { ClassicCpu } from '../../cpu/classic/classic-cpu';
import { MODES, Status } from '../../cpu/classic/modes';
import { narrowed } from '../../cpu/cpu';
import { inputOutputOf } from '../../devices/device';
import { BUS_RANGES, UarmBus } from '../../devices/uarm/bus';
import { Disk } from '../../devices/uarm/disk';
import { NetworkAdapter } from '../../devices/uarm/network';
import { Printer } from '../../devices/uarm/printer';
import { Tape } from '../../devices/uarm/tape';
import { Terminal } from '../../devices/uarm/terminal';
import type { Host } from '../../host/host';
import { describeAddress, type Image, labelBefore, sectionAt } from '../../image/image';
import { EXECUTABLE_HEADER, executableHeader } from '../../image/uarm/executable';
import { LR } from '../../isa/registers';
import type { AddressSpace } from '../../memory/address-space';
import { PAGE_SIZE } from '../../memory/page-table';
import type { Stop } from '../../stop';
import { type Board, endOfImage, finishedByReturning, type LastException, loadImage } from '../board';
import { bitLabels, type Hardware, type Part } from '../hardware';
import { UarmCoprocessor } from './coprocessor';
import type { UarmMachine } from './machine';
import { Address } from './memory-map';
import { kernelTables } from './tables';

const BX_LR = 0xe12fff1e;
const VECTORS_SIZE = 0x20;
const PANIC_SERVICE = 2;

function hardwareOf(
  host: Host,
  machine: UarmMachine,
  image: Image,
  bus: UarmBus,
  coprocessor: UarmCoprocessor,
): Hardware {
  const network: NetworkAdapter[] = [];
  const disks = Array.from(machine.disks, ([number, disk]) => new Disk(bus, number, disk.path, disk.image));
  const printers = Array.from(machine.printers, ([number, log]) => new Printer(bus, number, log));
  const terminals = Array.from(machine.terminals, ([number, log]) => new Terminal(bus, number, log));
  const devices = [
    ...disks,
    ...Array.from(machine.tapes, ([number, blocks]) => new Tape(bus, number, blocks)),
    ...Array.from(machine.adapters, ([number, address]) => new NetworkAdapter(bus, number, address, network)),
    ...printers,
    ...terminals,
  ];
  const kinds = [...new Set(devices.map(({ kind }) => kind))].map((kind) => ({
    kind,
    input: `${kind}_fails`,
    members: devices.filter((device) => device.kind === kind),
  }));
  const others = terminals.filter(({ number }) => number > 0);

  const registers = inputOutputOf([bus, ...devices], { onMisuse: (message) => host.onMisuse(message) });
  for (const { name, start, size } of BUS_RANGES)
    host.memory.physical.mapDevices(name, start, size, registers);
  return {
    isInUse: true,
    countsEveryCycle: true,
    hertz: machine.megahertz * 1e6,
    devices: [bus, ...devices],
    interrupts: bus.interrupts,
    uart: terminals.find(({ number }) => number === 0),
    disks,
    inputs: Object.fromEntries([
      ...kinds.map(
        ({ input, members }) =>
          [
            input,
            (value: number) =>
              members.forEach((device) => (device.fails = ((value >> device.number) & 1) === 1)),
          ] as const,
      ),
      ...others.map(
        (terminal) => [terminal.name, (byte: number) => terminal.receive([byte & 0xff])] as const,
      ),
    ]),
    get parts(): Part[] {
      return [
        ...kinds.map(({ kind, input, members }): Part => ({
          kind: 'switches',
          title: `${kind} fails`,
          labels: bitLabels(8).map((label) =>
            members.some(({ number }) => number === Number(label)) ? label : '',
          ),
          value: members.reduce((mask, { fails, number }) => mask | (Number(fails) << number), 0),
          input,
        })),
        ...others.map(({ name, paper }): Part => ({
          kind: 'terminal',
          title: name,
          text: paper.tail,
          input: name,
        })),
        ...printers.map(({ name, paper }): Part => ({ kind: 'terminal', title: name, text: paper.tail })),
      ];
    },
    get tables() {
      return kernelTables(host.memory.physical, image, coprocessor, devices);
    },
  };
}

/** The BIOS ends a panic in a loop. What led to it is the last exception. */
function panic(cpu: ClassicCpu, memory: AddressSpace, image: Image, last: LastException | undefined): Stop {
  const fault = (address: number, message: string, note?: string): Stop => ({
    reason: 'fault',
    code: 'kernel-panic',
    address,
    message,
    note,
  });
  if (!last) return fault(cpu.pc, 'the BIOS panicked');
  const { callSite, name, explanation } = last;
  const word = memory.peek(4, callSite) ?? 0;
  if (last.kind === 'svc' && extractBits(word, 0, 24) === PANIC_SERVICE) {
    const caller = labelBefore(image, callSite)?.name === 'PANIC' ? cpu.read(LR, MODES.user) - 4 : callSite;
    return fault(caller, `the kernel called PANIC, at ${describeAddress(image, caller)}`);
  }
  const cause = last.kind === 'svc' ? undefined : explanation?.();
  return fault(
    cause?.address ?? callSite,
    `the kernel panicked: ${cause && 'message' in cause ? cause.message : `nothing handles the ${name} at ${describeAddress(image, callSite)}`}`,
    'Each New area leads to a panic until the kernel puts its own handler there. The BIOS serves only SWI 1, 2, 3, 8 and 9.',
  );
}

export const uarmBoard = (machine: UarmMachine): Board => ({
  name: 'uarm',
  defaultCpu: 'arm7tdmi',
  layout: { codeAddress: Address.ram + 2 * EXECUTABLE_HEADER.size, dataAlignment: PAGE_SIZE },

  start(host, image) {
    const { memory } = host;
    const { physical } = memory;
    const cpu = narrowed(host.cpu, ClassicCpu);
    const top = Address.ram + machine.ramFrames * PAGE_SIZE;
    physical.mapBytes('the vectors', 0, VECTORS_SIZE, true);
    physical.mapBytes('the ROM', Address.rom, sectionAt(image, Address.rom)?.size ?? 0, false);
    physical.map('RAM', Address.areas, top - Address.areas, true);
    memory.ram.presumeWritten(0, top);
    loadImage(memory, image);
    memory.pokeBytes(Address.ram, executableHeader('core', image));
    memory.pokeBytes(0, wordsToBytes([BX_LR]));

    const bus = new UarmBus(host, machine.megahertz, top);
    const coprocessor = new UarmCoprocessor(host, bus, machine.tlbSize);
    Object.assign(cpu, {
      coprocessor,
      unalignedAccess: 'faults',
      entryMasks: Status.MaskFiq,
      wakesWhenMasked: false,
      position: 0,
    });
    cpu.write(LR, Address.rom);
    const kernelEnd = alignUp(endOfImage(image), 8);
    return {
      serve: () => 'unknown',
      hardware: hardwareOf(host, machine, image, bus, coprocessor),
      heap: () => ({ start: kernelEnd, end: top }),
      stack: { start: kernelEnd, end: top },
      hasHandler: () => true,
      returned: finishedByReturning,
      spun: (last) => (cpu.pc < Address.pending ? panic(cpu, memory, image, last) : undefined),
    };
  },
});
