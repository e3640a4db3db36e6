// V8's settings for running a program. Changing one discards cached code, so it is done as late as can be.

// Node's own cached code is also good only until a flag changes.
import 'node:tty';
import { setFlagsFromString } from 'node:v8';

export function tuneForRunning(): void {
  // Cached code is good only for the flags that it was made under.
  if (process.env.ARMLAB_SAVE_CACHE) return;
  // Translated code limits its own depth and returns when its fuel is spent.
  setFlagsFromString('--no-wasm-stack-checks');
}

/** An instruction's meaning is made of many small functions. Beside the translator, inlining them costs more than it gains. */
export function tuneForInterpreting(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=4000');
}
