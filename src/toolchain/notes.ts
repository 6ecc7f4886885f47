const MOST_LISTED = 12;

/** `a, b, c`, cut short where a list would fill the screen. */
export function listOf(items: Iterable<string>): string {
  const all = [...items];
  const rest = all.length - MOST_LISTED;
  return all.slice(0, MOST_LISTED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** What a target's user should know. Each thing is said once, however many units it concerns. */
export class Notes {
  private readonly notes = new Map<string, { items: Set<string>; remedy: string } | null>();

  /** @param wantsRoutine false leaves out what is no cause for doubt */
  constructor(private readonly wantsRoutine = true) {}

  addRoutine(message: string): void {
    if (this.wantsRoutine) this.add(message);
  }

  add(message: string): void {
    this.notes.set(message, null);
  }

  /** Gathers items into one note: `subject: a, b; remedy`. */
  gather(subject: string, item: string, remedy: string): void {
    const note = this.notes.get(subject);
    if (note) note.items.add(item);
    else this.notes.set(subject, { items: new Set([item]), remedy });
  }

  lines(): string[] {
    return [...this.notes].map(([subject, note]) =>
      note ? `${subject}: ${listOf(note.items)}; ${note.remedy}` : subject,
    );
  }
}
