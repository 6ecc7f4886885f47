type Key = string | number | null;

/** Compares by each key in turn, null first. Text goes by code unit, which is the same in every locale. */
export function by<Row>(...keys: ((row: Row) => Key)[]): (a: Row, b: Row) => number {
  return (a, b) => {
    for (const key of keys) {
      const left = key(a);
      const right = key(b);
      if (left !== right) return left === null || (right !== null && left < right) ? -1 : 1;
    }
    return 0;
  };
}

export function distinct<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

/** Groups and their members keep the order in which they came. */
export function groupBy<Item, Group>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Group,
): Map<Group, Item[]> {
  const groups = new Map<Group, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
