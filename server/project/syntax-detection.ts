// Works out a source's syntax from its text, since every syntax uses the same file names.

import { parseMnemonic } from '../../emulator/isa/syntax/mnemonics';
import type { SyntaxName } from '../assembler/syntax';

export interface Reasoned<T> {
  readonly value: T;
  /** Completes "because …". */
  readonly reason: string;
}

const AREA = /^(\w*[ \t]+)?AREA[ \t]+\S/im;
const GNU_LINE = /^[ \t]*([\w.$]+:(?![a-z]+:)|\.[a-z]\w*|#[ \t]*(define|include)\b|@|\/[/*])/gim;
const ARMASM_LINE =
  /^\w*[ \t]+(EXPORT|IMPORT|MACRO|MEND|PROC|ENDP|ENTRY|THUMB|PRESERVE8|CODE16|CODE32|GBL[ALS]|RN|GET|INCLUDE)\b(?![ \t]*,)/gim;
const VISUAL_LINE = /^[ \t]*(\w+[ \t]+)?((DC[BDW]|FILL|EQU|SPACE)[ \t]+[^\s,]|END[ \t]*(;|$))/gim;
const FIRST_WORDS = /^[ \t]*([a-z_]\w*)(?:[ \t]+([a-z]\w*)\b(?![ \t]*[,:])|[ \t]*(?:;|$))/gim;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** A word that starts a line, is no mnemonic, and stands alone or before one. */
function bareLabels(text: string): number {
  const lines = [...text.matchAll(FIRST_WORDS)];
  return lines.filter((match) => !parseMnemonic(match[1]) && parseMnemonic(match.at(2) ?? 'nop')).length;
}

const OPENING = 1 << 15;
/** So many lines in GNU syntax leave no doubt. */
const CONVINCING = 20;

export function detectSyntax(text: string): Reasoned<SyntaxName> {
  const opening = text.slice(0, OPENING);
  const early = judge(opening);
  const isSettled =
    text.length <= OPENING || (early.value === 'gnu' && count(opening, GNU_LINE) >= CONVINCING);
  return isSettled ? early : judge(text);
}

function judge(whole: string): Reasoned<SyntaxName> {
  const text = whole.replace(/\/\*[^]*?\*\//g, '/*').replace(/[^\S\r\n ]/g, ' ');
  if (AREA.test(text)) return { value: 'armasm', reason: 'it has an AREA' };
  const gnu = count(text, GNU_LINE);
  const [armasm, visual] = [count(text, ARMASM_LINE), count(text, VISUAL_LINE)];
  if (gnu > 0 && gnu >= armasm + visual)
    return { value: 'gnu', reason: 'it has labels with colons, or directives with dots' };
  if (armasm > 0) return { value: 'armasm', reason: "it has armasm's directives" };
  if (visual > 0) return { value: 'visual', reason: 'it has DCD, FILL, EQU or END, and no AREA' };
  if (bareLabels(text) > 0)
    return { value: 'visual', reason: 'its labels have no colons, and it has no AREA' };
  return { value: 'gnu', reason: 'nothing points to another syntax' };
}
