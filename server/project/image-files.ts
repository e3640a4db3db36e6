// Programs that come as an image: ELF, raw or Intel HEX.

import type { MemoryLayout } from '../../emulator/boards/board';
import { isElf, readElf } from '../../emulator/image/elf-reader';
import { type Image, ImageError } from '../../emulator/image/image';
import { isIntelHex, readIntelHex } from '../../emulator/image/intel-hex';
import { readRaw } from '../../emulator/image/raw';
import { readCore } from '../../emulator/image/uarm/executable';
import { UARM_FILE_NAMES, uarmFileKind } from '../../emulator/image/uarm/magic';
import type { Assembled, Assembly } from '../assembler/assembler';
import { baseName, SourceFile, type SourceFiles } from '../assembler/source';
import { isBinary } from './text-encoding';

/** The files cannot be read as a program at all. Mistakes in a source are diagnostics instead. */
export class LoadError extends Error {}

/** Puts the file's name before what is wrong with it. */
export function inFile<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof ImageError ? new LoadError(`${path}: ${error.message}`) : error;
  }
}

export function imageReader(
  path: string,
  text: string,
  files: SourceFiles,
): ((layout: MemoryLayout) => Image) | undefined {
  const isRawByName = /\.(bin|img|raw)$/i.test(path);
  if (isIntelHex(text) || /\.i?hex$/i.test(path)) return () => readIntelHex(text);
  const isElfByName = /\.(elf|axf|o)$/i.test(path);
  if (!isBinary(text) && !isRawByName && !isElfByName && !/\.uarm$/i.test(path)) return undefined;
  const bytes = files.readBytes(path) ?? new Uint8Array();
  let elf: Image | undefined;
  if (isElf(bytes)) return () => (elf ??= { ...readElf(bytes), isForUarm: /\.uarm$/i.test(path) });
  const kind = uarmFileKind(bytes);
  if (kind && kind !== 'core')
    throw new LoadError(
      `${path} is ${UARM_FILE_NAMES[kind]} for uARM: run a kernel, or a machine configuration that uses this`,
    );
  if (kind ?? /\.uarm$/i.test(path)) return () => ({ ...readCore(bytes), isForUarm: true });
  if (/\.(s|asm|inc)$/i.test(path)) throw new LoadError(`${path} is not a text file`);
  if (isElfByName) throw new LoadError(`${path} is not an ELF file: it does not start as one does`);
  return ({ codeAddress }) => readRaw(bytes, codeAddress);
}

/** Keeps the lines of the sources that can be found: where they were compiled, or beside the image. */
function withSources(image: Image, path: string, files: SourceFiles): Pick<Assembled, 'image' | 'files'> {
  const find = (name: string): SourceFile | undefined => {
    for (const candidate of [name, baseName(name)].map((each) => files.resolve(each, path))) {
      const text = files.readText(candidate);
      if (text !== undefined) return new SourceFile(candidate, text);
    }
    return undefined;
  };
  const sources = new Map(
    [...new Set(image.source.lines.map(({ file }) => file))].map((name) => [name, find(name)]),
  );
  const lines = image.source.lines.flatMap((entry) => {
    const source = sources.get(entry.file);
    if (!source || entry.line > source.lineCount) return [];
    const text = source.lineText(entry.line);
    return [{ ...entry, file: source.path, column: text.search(/\S|$/) + 1, length: text.trim().length }];
  });
  return {
    image: { ...image, source: { lines } },
    files: [...sources.values()].filter((each) => each !== undefined),
  };
}

export function imageReading(
  path: string,
  read: (layout: MemoryLayout) => Image,
  files: SourceFiles,
): Assembly {
  return {
    namedCpu: undefined,
    link: (layout) => ({
      ...withSources(
        inFile(path, () => read(layout)),
        path,
        files,
      ),
      diagnostics: [],
      hasErrors: false,
      units: [],
      entryReason: 'the address that its file gives',
    }),
  };
}
