import type { Page } from '../state/page.js';
import type { Layout } from './layout.js';

const MARGIN = 20;
const LEGEND_ROW = 18;
const STYLES = [
  'fill',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
];
/** XML has no way to write these. */
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function element(name: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  return made;
}

/** A copy that needs no style sheet, and has no links into the report. */
function standalone(original: Element): Element {
  const copy = original.cloneNode(true) as Element;
  const originals = original.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((part, index) => {
    const style = getComputedStyle(originals[index]);
    if (part.matches('path, rect, text'))
      for (const name of STYLES) part.setAttribute(name, style.getPropertyValue(name));
    if (part.matches('.reach')) part.remove();
    for (const name of ['class', 'href', 'tabindex']) part.removeAttribute(name);
  });
  return copy;
}

/** Says which mark is which target, as the switch does on the page. */
function legend({ summary, targets }: Page, top: number, ink: string): Element[] {
  return targets.map((target, row) => {
    const entry = element('g', { transform: `translate(6,${top + row * LEGEND_ROW})` });
    const mark = document.querySelectorAll('.switch .mark')[target];
    const name = element('text', { x: 12, y: 4, fill: ink, 'font-family': 'sans-serif', 'font-size': 12 });
    name.textContent = summary.targets[target].name;
    entry.append(...standalone(mark).children, name);
    return entry;
  });
}

export function saveSvg(page: Page, drawing: SVGGElement, layout: Layout, name: string): void {
  const { backgroundColor, color } = getComputedStyle(document.body);
  const width = Math.ceil(Math.max(layout.width, 200)) + 2 * MARGIN;
  const height = Math.ceil(layout.height) + 3 * MARGIN + page.targets.length * LEGEND_ROW;
  const svg = element('svg', { width, height, viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}` });
  const copy = standalone(drawing);
  for (const attribute of ['transform', 'class']) copy.removeAttribute(attribute);
  svg.append(
    element('rect', { x: -MARGIN, y: -MARGIN, width, height, fill: backgroundColor }),
    copy,
    ...legend(page, layout.height + 1.5 * MARGIN, color),
  );
  const text = new XMLSerializer().serializeToString(svg).replace(NOT_XML, '\ufffd');
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
  link.download = `${name.replace(/[^\w.-]+/g, '-')}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
