import type { Store } from '../../store/index.js';
import { readUnit, type StoredUnit, unitKey } from '../../store/index.js';
import type { Plan } from './plan-cache.js';

export interface Job {
  /** The unit's id in the database. */
  id: number;
  unit: StoredUnit;
  /** As `UnitTask` has it. */
  resumeFrom?: string;
}

export interface Work {
  jobs: Job[];
  reused: number;
  /** The stored units that the plan no longer has. */
  gone: number[];
}

/** With more, the headers are soon replayed, which is quicker than restoring their macros. */
const MOST_TO_RESUME = 30;

/** Lets units of which only their own file has changed keep the facts that their headers have in `db`. */
export function allowResuming({ jobs, reused }: Work, editedUnits: ReadonlySet<number>, db: string): void {
  // If nothing is reused the database is written anew, and would lack those facts.
  if (reused === 0 || jobs.length > MOST_TO_RESUME) return;
  for (const job of jobs) if (editedUnits.has(job.id)) job.resumeFrom = db;
}

export function everything(units: StoredUnit[]): Work {
  return { jobs: units.map((unit, index) => ({ id: index + 1, unit })), reused: 0, gone: [] };
}

/** What must be done to bring a database into line with a plan. */
export function remainingWork(plan: Plan, store: Store, stale: ReadonlySet<number>): Work {
  if (plan.units === null) {
    const profiles = new Map();
    const count = store.sql.prepare<[], number>('SELECT count(*) FROM unit').pluck().get() ?? 0;
    const jobs = [...stale].map((id) => ({ id, unit: readUnit(store.sql, store.root, id, profiles) }));
    return { jobs, reused: count - jobs.length, gone: [] };
  }
  const stored = new Map(
    store.sql.prepare<[], [string, number]>('SELECT key, id FROM unit ORDER BY id').raw().all(),
  );
  let lastId = [...stored.values()].at(-1) ?? 0;
  const jobs: Job[] = [];
  for (const unit of plan.units) {
    const key = unitKey(unit);
    const id = stored.get(key);
    stored.delete(key);
    if (id === undefined || stale.has(id)) jobs.push({ id: id ?? ++lastId, unit });
  }
  return { jobs, reused: plan.units.length - jobs.length, gone: [...stored.values()] };
}
