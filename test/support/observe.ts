// All that a debugger could see of a machine that has stopped.

export function observe({ computer, cpu, output }, stop) {
  return {
    stop,
    instructions: cpu.instructions,
    registers: Array.from({ length: 16 }, (_, register) => cpu.read(register)),
    status: cpu.status,
    floats: [cpu.fpscr, ...cpu.floatWords],
    memory: [0, 0x20000, cpu.read(13)].map((at) =>
      Buffer.from(computer.memory.peekBytes(at, 8192)).toString('base64'),
    ),
    calls: [
      computer.calls.depth,
      computer.calls
        .frames(5)
        .map((frame) => (computer.checks ? frame : [frame.callSite, frame.target, frame.sp])),
    ],
    findings: computer.checks?.findings.all,
    output: output().length,
  };
}
