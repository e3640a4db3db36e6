// Raw images: the bytes of memory, and nothing else.

import { type Image, ImageError, type Section } from './image';

export const LARGEST_IMAGE = 2 ** 28;

export function rawSection(address: number, bytes: Uint8Array): Section {
  return { name: '.text', address, size: bytes.length, bytes, writable: true, executable: true };
}

export function readRaw(bytes: Uint8Array, address: number): Image {
  if (bytes.length === 0) throw new ImageError('the image is empty');
  return {
    entry: address,
    sections: [rawSection(address, bytes)],
    symbols: [],
    spans: [],
    source: { lines: [] },
  };
}

/** The sections' bytes from `start` on, with zeros between them. */
export function flatten(sections: readonly Section[], start: number): Uint8Array {
  const filled = sections.filter(({ bytes }) => bytes.length > 0);
  const size = Math.max(0, ...filled.map(({ address, bytes }) => address + bytes.length - start));
  if (size > LARGEST_IMAGE) throw new ImageError(`the image would be over ${LARGEST_IMAGE >> 20} MB`);
  const whole = new Uint8Array(size);
  for (const { address, bytes } of filled) whole.set(bytes, address - start);
  return whole;
}

export function writeRaw({ sections }: Image): Uint8Array {
  return flatten(sections, sections.at(0)?.address ?? 0);
}
