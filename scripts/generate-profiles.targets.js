// The compilers and dialects that generate-profiles.js measures.
import { execFile } from 'node:child_process';

/**
 * @typedef {object} Target
 * @property {string} name
 * @property {string[]} command
 * @property {{ axes: string[], byStandard?: boolean }[]} groups the machine options that its profile follows
 */

/** @type {Target[]} */
export const TARGETS = [
  {
    name: 'x86_64',
    command: ['x86_64-linux-gnu-gcc'],
    groups: [
      { axes: ['-m64 -m32'], byStandard: true },
      { axes: ['-mtune=generic'] },
      { axes: ['-fcf-protection -fcf-protection=full -fcf-protection=none'] },
    ],
  },
  {
    name: 'arm-linux-gnueabi',
    command: ['arm-linux-gnueabi-gcc'],
    groups: [
      { axes: ['-marm -mthumb'] },
      { axes: ['-mlittle-endian'] },
      { axes: ['-mfloat-abi=soft -msoft-float'] },
    ],
  },
  {
    name: 'riscv',
    command: ['riscv64-linux-gnu-gcc'],
    groups: [{ axes: ['-march=rv64gc'] }, { axes: ['-mabi=lp64d'] }],
  },
  {
    name: 'aarch64',
    command: ['aarch64-linux-gnu-gcc'],
    groups: [{ axes: ['-march=armv8-a'] }, { axes: ['-mlittle-endian'] }, { axes: ['-mabi=lp64'] }],
  },
  {
    name: 'arm-none-eabi',
    command: ['arm-none-eabi-gcc'],
    groups: [
      { axes: ['-marm -mthumb'] },
      { axes: ['-mlittle-endian'] },
      { axes: ['-mfloat-abi=soft -msoft-float'] },
    ],
  },
  {
    name: 'riscv32',
    command: ['riscv64-linux-gnu-gcc', '-march=rv32gc', '-mabi=ilp32d'],
    groups: [{ axes: ['-march=rv32gc'] }, { axes: ['-mabi=ilp32d'] }],
  },
];

function dialectsOf(language, years) {
  const plus = language.slice(1);
  return Object.entries(years).flatMap(([year, short]) =>
    ['c', 'gnu'].map((family) => ({
      name: family + plus + year,
      language,
      args: [`-x${language}`, `-std=${family}${plus}${short}`],
      isDefault: family === 'gnu' && year === '2017',
    })),
  );
}

export const DIALECTS = [
  ...dialectsOf('c', { 1989: '89', 1999: '99', 2011: '11', 2017: '17', 2023: '2x' }),
  { name: 'c1994', language: 'c', args: ['-xc', '-std=iso9899:199409'], isDefault: false },
  ...dialectsOf('c++', { 1998: '98', 2011: '11', 2014: '14', 2017: '17', 2020: '20', 2023: '23' }),
  { name: 'assembler', language: 'assembler', args: ['-xassembler-with-cpp'], isDefault: true },
];

/**
 * @param {Target} target
 * @param {string[]} args
 * @param {string} source
 * @returns {Promise<{ output: string, failed: boolean }>}
 */
export function preprocess({ command: [program, ...flags] }, args, source) {
  return new Promise((resolve, reject) => {
    const all = [...flags, ...args, '-E', '-w', '-fno-diagnostics-show-caret', '-'];
    const child = execFile(program, all, { maxBuffer: 1 << 29 }, (error, output) => {
      if (typeof error?.code === 'string') reject(error);
      else resolve({ output, failed: error !== null });
    });
    // A compiler that rejects its arguments exits without reading.
    child.stdin.on('error', () => {}).end(source);
  });
}
