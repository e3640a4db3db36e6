// For each limit, an input that is past it, and what the refusal says.

export const PAST_LIMITS = [
  { name: 'source size', text: () => '@ a comment\n'.repeat(2_000_000), says: 'limit of 16 MB' },
  { name: 'statements', text: () => 'nop;'.repeat(3_000_000), says: 'more than 500000 statements' },
  { name: 'include depth', text: () => '.include "big.s"', says: 'more than 100 deep' },
  { name: 'macro depth', text: () => '.macro m\nm\n.endm\nm', says: 'more than 100 deep' },
  {
    name: 'macro growth',
    text: () => '.macro m n\n.if \\n\nm \\n-1\nm \\n-1\n.endif\n.endm\nm 40',
    says: 'more than 200000 statements',
  },
  { name: 'repetition', text: () => '.rept 1000000000\nnop\n.endr', says: 'more than 200000 statements' },
  {
    name: 'repetition in armasm',
    text: () => ' AREA a, CODE\n WHILE {TRUE}\n NOP\n WEND',
    says: 'more than 200000 statements',
  },
  {
    name: 'expression nesting',
    text: () => `mov r0, #${'('.repeat(100_000)}1${')'.repeat(100_000)}`,
    says: 'at most 400 parts',
  },
  { name: 'section size', text: () => 'nop; .space 0x7fffffff', says: 'limit of 256 MB' },
  {
    name: 'guest memory',
    text: () => 'mov r0, #0x10000; 1: str r0, [r0], #2048; b 1b',
    says: 'more than 256 MB',
  },
  {
    name: 'output',
    text: () =>
      '1: mov r0, #1; ldr r1, =b; mov r2, #4096; mov r7, #4; svc 0; b 1b; .data; b: .fill 4096, 1, 65',
    says: '32 MB of output',
  },
  {
    name: 'lab file size',
    file: 'big.lab.yaml',
    text: () => '# a comment\n'.repeat(200_000),
    command: 'grade big.lab.yaml .',
    says: 'limit of 1 MB',
  },
];
