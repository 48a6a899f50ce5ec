// The data that mod.rs puts in the page.

type Pair = [number, number];

interface Data {
  name: string;
  summary: [string, string][];
  rules: Rule[];
  modes: { name: string; eof: number | null; fallback: number | null }[];
  mostStalls: number;
  ignoresBom: boolean;
  spansBom: boolean;
  hasLongErrors: boolean;
  depthLimit: number;
  utf8: boolean;
  characters: boolean;
  /** The first symbol of each run, and its class. */
  runs: Pair[];
  /** Set where a byte's class depends on whether it starts or ends a word character. */
  words: Pair[] | null;
  behind: number[];
  registers: string[];
  ahead: number[];
  /** The DFA over the text before a token: by state and class the next state, and at the end of input the kind. */
  kinds: number[][] | null;
  /** The nodes of the patterns in closers. One with no `next` accepts. */
  closers: { next: number[]; classes?: number[]; allowed?: boolean[][]; start?: number; negated?: boolean; length?: number }[];
  /** Null for a lazy lexer. */
  starts: number[][] | null;
  states: Transition[][];
  views: { tnfa: (View | null)[]; whole: View | null; rules: (View | null)[]; states: (View | null)[] };
  showsTnfa: boolean;
}

/** A string names a capture. A null size is Rust code. */
type Tail = { take: number | string | null } | { until: (number[] | string)[]; sides?: Pair };

interface Rule {
  tail: Tail | null;
  source: string;
  action: "token" | "skip" | "more";
  change: { kind: "push" | "pop" | "goto"; mode: number } | null;
  captures: { name: string; history: boolean }[];
  /** For each capture its two ends, or its history, or nothing for a tail's. A null register is the start of the match. */
  places: { register: number | null; distance: number }[][];
}

interface Transition {
  label: string;
  classes: number[];
  /** Target, source and addend. */
  operations: [number, number, number][];
  effects: string;
  target: number | null;
}

interface View {
  /** Name, center and size. */
  shapes: [string, Pair, Pair][];
  labels: [string, Pair][];
  /** The points of a curve, and whether its head is at the start. */
  arrows: [Pair[], boolean][];
  omitted: number;
}

/** A position, -1 for unset, or a history. */
type Value = number | number[];

interface Item {
  rule: number | null;
  start: number;
  end: number;
  captures: Record<string, Pair | Pair[] | null>;
}

/** One transition taken. The registers are as it leaves them. */
interface Step {
  mode: number;
  start: number;
  position: number;
  width: number;
  state: number;
  transition: Transition;
  registers: Value[];
}
