import type { Layout } from '../../layout/format';

/** One thing that was found out about the frames, such as their sync word. */
export interface Finding {
  label: string;
  text: string;
}

export interface Candidate {
  layout: Layout;
  summary: string;
  /** Plain records have none. */
  findings: Finding[];
  /** It is from 0 to 1, and is a ranking, not a measured probability. */
  confidence: number;
}

export interface Guesses {
  /** The best comes first. */
  candidates: Candidate[];
  /** This says why there are no candidates, or why to doubt them. */
  remark: string | null;
}
