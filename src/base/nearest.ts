import { distance } from 'fastest-levenshtein';

/** The candidates that `name` could be a slip for, closest first. Case is ignored. */
export function nearestNames(name: string, candidates: Iterable<string>, most = 3): string[] {
  const wanted = name.toLowerCase();
  const tolerance = Math.max(2, Math.floor(wanted.length / 3));
  const near: { candidate: string; edits: number }[] = [];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - wanted.length) > tolerance) continue;
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits <= tolerance) near.push({ candidate, edits });
  }
  near.sort((a, b) => a.edits - b.edits || a.candidate.localeCompare(b.candidate));
  return near.slice(0, most).map(({ candidate }) => candidate);
}

/** The end of an error message: `; did you mean A or B?`, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const near = nearestNames(name, candidates);
  return near.length === 0 ? '' : `; did you mean ${near.join(' or ')}?`;
}
