import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { sourceLink, usePage } from '../state/page.js';
import { go, replace } from '../state/route.js';
import { baseName, number, shortFolder } from '../state/words.js';

export function Loading(): JSX.Element {
  return (
    <p class="empty loading" aria-busy="true">
      Unpacking…
    </p>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}

/** For a link to a file or macro that the report does not hold. */
export function NotHere({ name }: { name: string }): JSX.Element {
  return (
    <Empty title={`${name} is not in this report`}>
      Press <kbd>/</kbd> to search the files and macros that are.
    </Empty>
  );
}

/** Where room is short the folder gives way, and the name stays. */
export function Path({ path, line }: { path: string; line?: number | null }): JSX.Element {
  return (
    <span class="path" title={path}>
      <span class="folder">{shortFolder(path)}</span>
      <span class="name">
        {baseName(path)}
        {line ? `:${line}` : ''}
      </span>
    </span>
  );
}

export function PlaceLink({ file, line }: { file: number; line?: number | null }): JSX.Element {
  const page = usePage();
  return (
    <a class="place" href={sourceLink(page, file, line)}>
      <Path path={page.files[file].path} line={line} />
    </a>
  );
}

export function Bar({ share }: { share: number }): JSX.Element {
  return (
    <span class="bar" aria-hidden="true">
      <span style={{ width: `${100 * share}%` }} />
    </span>
  );
}

/** A text box for the parameter `q`. */
export function FilterBox({ label }: { label: string }): JSX.Element {
  const { route } = usePage();
  // The hash changes a moment after the key, so the box holds the text while it has the focus.
  const [typed, setTyped] = useState<string | null>(null);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      spellcheck={false}
      value={typed ?? route.get('q')}
      onBlur={() => setTyped(null)}
      onInput={({ currentTarget: { value } }) => {
        setTyped(value);
        replace(route.with({ q: value }));
      }}
    />
  );
}

export function Toggle({ name, label }: { name: string; label: string }): JSX.Element {
  const { route } = usePage();
  const pressed = route.get(name) !== '';
  return (
    <button
      type="button"
      aria-pressed={pressed}
      onClick={() => go(route.with({ [name]: pressed ? null : 1 }))}
    >
      {label}
    </button>
  );
}

interface ChoiceProps {
  name: string;
  label: string;
  value: string;
  options: Record<string, string>;
}

export function Choice({ name, label, value, options }: ChoiceProps): JSX.Element {
  const { route } = usePage();
  return (
    <label class="choice">
      {label}
      <select value={value} onChange={({ currentTarget }) => go(route.with({ [name]: currentTarget.value }))}>
        {Object.entries(options).map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface LongListProps<Item> {
  items: readonly Item[];
  first?: number;
  children: (item: Item) => ComponentChildren;
}

/** A list that starts short and grows on request. */
export function LongList<Item>({ items, first = 12, children }: LongListProps<Item>): JSX.Element {
  const [limit, setLimit] = useState(first);
  return (
    <ul class="list">
      {items.slice(0, limit).map((item, index) => (
        <li key={index}>{children(item)}</li>
      ))}
      {items.length > limit && (
        <li>
          <button type="button" class="quiet" onClick={() => setLimit(limit + 200)}>
            {number(items.length - limit)} more
          </button>
        </li>
      )}
    </ul>
  );
}

export interface Size {
  width: number;
  height: number;
}

export function useSize(ref: RefObject<Element | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
    };
    measure();
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    return () => observer.disconnect();
  }, [ref]);
  return size;
}
