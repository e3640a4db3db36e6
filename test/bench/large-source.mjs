// A source of any length, made of routines like a student's.

const routine = (n) => `@ Adds up table_${n}, and keeps the largest item.
        .equ    COUNT_${n}, ${4 + (n % 9)}
sum_${n}:
        push    {r4-r6, lr}
        ldr     r4, =table_${n}         @ the next item
        mov     r5, #COUNT_${n}
        mov     r0, #0
        mov     r6, #${n % 256}
loop_${n}:
        ldr     r1, [r4], #4
        add     r0, r0, r1, lsl #${n % 31}
        cmp     r1, r6
        movgt   r6, r1
        subs    r5, r5, #1
        bne     loop_${n}
        strb    r6, [r4, #${n % 4000}]
        bl      sum_${n >> 1}
        pop     {r4-r6, pc}
        .ltorg

        .data
table_${n}:
        .word   1, 2, 3, ${n}
        .text

`;

export function largeSource(lines) {
  const count = lines / routine(0).match(/\n/g).length;
  return Array.from({ length: count }, (_, n) => routine(n)).join('');
}

/** Routines in which hardly two instructions are alike, as a Linux program, which is linked a second time once that is seen. */
export function variedSource(lines) {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 0x7fffffff) % limit;
  const pick = (items) => items[below(items.length)];
  const register = () => `r${below(13)}`;
  const shapes = [
    () => `${pick(['add', 'sub', 'and', 'orr'])} ${register()}, ${register()}, #${below(256)}`,
    () => `${pick(['adds', 'eor', 'bicne'])} ${register()}, ${register()}, ${register()}`,
    () => `mov ${register()}, ${register()}, lsl #${below(32)}`,
    () => `${pick(['ldr', 'str'])} ${register()}, [${register()}, #${4 * below(1024)}]`,
    () => `cmp ${register()}, #0x${below(256).toString(16)}`,
  ];
  const routine = (_, n) => [
    `routine_${n}:`,
    ...Array.from({ length: 18 }, () => `        ${pick(shapes)()}`),
    `        bne routine_${below(lines / 20)}`,
  ];
  return `${Array.from({ length: lines / 20 }, routine)
    .flat()
    .join('\n')}\n        mov r7, #1\n        svc #0\n`;
}
