// The assembler beside GNU as, on a source of the usual size for a large course's file and on ones far larger.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { largeSource, variedSource } from './large-source.mjs';
import { armlab, folder, medianSeconds, timed, weighed } from './measure.mjs';

export function benchAssembler() {
  const bare = medianSeconds(5, () => timed(process.execPath, '-e', ''));
  console.log();
  for (const [lines, kind, source] of [
    [10_000, 'routines', largeSource],
    [100_000, 'routines', largeSource],
    [100_000, 'varied instructions', variedSource],
  ]) {
    writeFileSync(join(folder, 'large.s'), source(lines));
    const gnu = medianSeconds(5, () => timed('arm-none-eabi-as', 'large.s', '-o', 'large.o'));
    const own = medianSeconds(5, () => armlab('asm', 'large.s', '-o', 'large.elf')) - bare;
    const { megabytes } = weighed('asm', 'large.s', '-o', 'large.elf');
    console.log(
      `${lines} lines of ${kind}: ${own.toFixed(2)} s after Node's start-up, ${(own / gnu).toFixed(1)} times GNU as's ${gnu.toFixed(2)} s, in ${megabytes.toFixed(0)} MB.`,
    );
  }
}
