import { styleText } from 'node:util';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';
export type Paint = (style: Style, text: string) => string;

export function painter(stream: NodeJS.WriteStream): Paint {
  const wantsColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (style, text) => (wantsColour ? styleText(style, text, { validateStream: false }) : text);
}

/** Source text and file names may hold control codes, which must not reach a terminal as such. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function complain(message: string): void {
  process.stderr.write(`cppgraph: ${printable(message)}\n`);
}

export function warn(message: string): void {
  process.stderr.write(`${painter(process.stderr)('yellow', 'warning:')} ${printable(message)}\n`);
}

/** `1 unit`, `7,309 units`. `toLocaleString` would load the locale data, which takes longer than a query. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
