// Starts the command from V8's compiled code for it, which takes a third less time than starting from its text.
// V8 checks that the code is its own, and compiles the text if not.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.js');
const cache = join(__dirname, 'command.cache');

// VS Code starts the servers under Electron, with -e. Seeing either, commander misreads the arguments.
delete process.versions.electron;
process.execArgv = [];

const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(`(function (require) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData,
});
if (process.env.ARMLAB_SAVE_CACHE) {
  // The build asks for this after a short run, by which time the functions that matter have been compiled.
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));
}
(script.runInThisContext() as (load: NodeJS.Require) => void)(require);
