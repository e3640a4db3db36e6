// A board with no program on it, from which to read what it has.

import type { Board } from './boards/board';
import { Computer } from './computer';
import { CPU_MODELS } from './cpu/models';
import { isolated } from './host/environment';
import type { Image } from './image/image';

const NOTHING: Image = { entry: 0, sections: [], symbols: [], spans: [], source: { lines: [] } };
const computers = new WeakMap<Board, Computer>();

export function idleComputer(board: Board): Computer {
  const options = {
    board,
    cpu: CPU_MODELS[board.defaultCpu],
    engine: 'interpreter',
    semihosting: false,
  } as const;
  const computer = computers.get(board) ?? new Computer(NOTHING, options, isolated());
  computers.set(board, computer);
  return computer;
}
