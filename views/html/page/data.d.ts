// What the program puts into a page. A `report` is what --json prints, and is kept for ever. The
// rest is private to views/html/, and travels with the script that reads it.

/** The items of a list that differ from those of the list before it, by index; and `length`. */
type Changes<T> = Record<string, T>;

interface Outcome {
  verdict: string;
  error?: string;
}

interface ProblemReport extends Outcome {
  /** A whole program has only the last of these three. */
  problem?: string;
  solution?: string;
  program?: string;
  options: Record<string, number | string | boolean>;
  properties: Record<string, string>;
  measures: Record<string, number | string>;
}

interface ProblemData {
  summary: string;
  /** A `broken` has a bit for each of these. */
  properties: {
    name: string;
    summary: string;
    required: boolean;
    /** It has none if it does not apply. */
    answer?: "holds" | "holds-within-bound" | "unknown" | "violated";
  }[];
  workers: string[];
}

interface Place {
  file: number;
  line: number;
}

interface SourceFile {
  name: string;
  text: string;
}

interface Step {
  worker: number;
  /** As a schedule spells it. */
  move: string;
  text: string;
  events: string[];
  object: number;
  broken: number;
  place?: Place;
}

interface WorkerState {
  phase: number;
  /** It has ended, or does not exist yet. */
  absent?: boolean;
  stuck: boolean;
  text: string;
  /** The stores that it holds back. */
  delayed?: string;
  next?: Place;
}

type Tone = "plain" | "faint" | "busy" | "waiting" | "wrong";

/** These two are as in model/scene.h. */
interface ScenePlace {
  layout: "rows" | "queue" | "table" | "ring" | "list" | "tree";
  title: string;
  x: number;
  y: number;
  width: number;
  height: number;
  seats: number;
  tone: Tone;
  /** So many have no seat, and are not drawn. */
  more?: number;
}

interface Thing {
  shape: "person" | "chair" | "plate" | "fork" | "slot" | "item" | "book" | "value" | "bar";
  id: number;
  place: number;
  seat: number;
  tone: Tone;
  label: string;
  note: string;
  side?: number;
  percent?: number;
  parent?: number;
  waitsFor?: number;
  isThread?: boolean;
}

/** A frame lists the parts of one scene, by their index. The string is the scene's totals. */
type ScenePart = ScenePlace | Thing | string;

/** What the states of a story, or of a graph, refer to. */
interface Tables {
  files: SourceFile[];
  variables: string[];
  parts: ScenePart[];
}

interface Fault {
  broken: number;
  sentence?: string;
}

type GraphStep = Step & Fault;

/** Every state of a small case. The first is the start, and each number is an index. */
interface Graph extends Tables {
  workers: string[];
  options: ProblemReport["options"];
  /** The command that follows a schedule, without its --schedule. */
  replay: string;
  frames: number[][];
  values: string[][];
  doings: WorkerState[];
  steps: GraphStep[];
  states: {
    frame: number;
    values: number;
    workers: number[];
    /** A step and the state that it leads to, for each move. */
    edges: number[];
    /** What a schedule breaks by ending here. */
    fault?: Fault;
  }[];
}

interface Story extends Tables {
  /** The start, and then the state after each step. A very long story has only its first. */
  states: {
    step?: Step;
    frame: Changes<number>;
    variables: Changes<string>;
    workers: Changes<WorkerState>;
  }[];
  length: number;
  loopStart?: number;
  /** So many steps came before the first. */
  leftOut: number;
}

interface Shot {
  seq: number;
  ns: number;
  worker: number;
  text: string;
  broken: number;
  frame: Changes<number>;
}

interface Slices {
  /** The time from which only these are known. */
  from: number;
  width: number;
  /** By lane, two letters for each slice: trying and inside, from A for none to Z for all. */
  shares: string[];
}

interface Recording {
  events: number;
  opening: number;
  oneIn: number;
  end: number;
  shots: Shot[];
  lastFrame: Changes<number>;
  parts: ScenePart[];
  lanes: { changes: number[][]; lastEvents: number[]; slices?: Slices };
}

interface RunProcess {
  role: string;
  index: number;
  leads?: string;
  pid: number;
  ppid: number;
  exit?: number;
  signal?: number;
  stopped?: boolean;
}

interface RunReport extends ProblemReport {
  seed: number;
  ns: number;
  ending?: string;
  deaths?: string[];
  spared?: string[];
  stuck?: { role: string; index: number; text: string; site: string }[];
  violations: Record<string, { explanation: string; times: number }>;
  supervisor: number;
  processes: RunProcess[];
}

interface RunData extends ProblemData {
  kind: "run";
  report: RunReport;
  /** The options of the run itself, each after a space. */
  settings: string;
  /** What going round a loop showed. */
  laps?: string;
  notes: string[];
  charts: { title: string; bars: [string, number][] }[];
  recording?: Recording;
  story?: Story;
}

interface CheckData extends Omit<ProblemData, "workers"> {
  kind: "check";
  report: ProblemReport & {
    states: number;
    coverage?: string;
    reductions: string[];
    /** For a starvation under weak queues: the answer under FIFO queues. */
    "with-fifo-queues"?: Record<string, string>;
    limit?: string;
    bounds?: { why: string };
    outcomes?: string[];
    /** These are of a whole program. */
    outputs?: string[];
    notes?: string[];
    races?: { object: string; accesses: { file: string; line: number; write: boolean }[] }[];
  };
  /** The solution alone. */
  files: SourceFile[];
  graph?: Graph;
  /** Why there is no graph. */
  noGraph?: string;
  /** By the name of a property or of a measure. */
  witnesses: Record<
    string,
    {
      story: Story;
      workers: string[];
      options: ProblemReport["options"];
      explanation: string;
      advice?: string;
      replay: string;
    }
  >;
}

interface Life {
  name: string;
  pid: number;
  ppid?: number;
  exit?: number;
  signal?: number;
  orphan: boolean;
  "adopted-by"?: number;
  "reaped-by"?: number;
}

interface TreeEvent {
  name: string;
  pid: number;
  ns: number;
  event: "fork" | "end" | "zombie" | "adopt" | "reap";
}

interface TreeData {
  kind: "tree";
  report: Outcome & {
    options: Record<string, number | string | string[]>;
    interrupted?: number;
    supervisor: number;
    measures: Record<string, number>;
    processes: Life[];
    events: TreeEvent[];
  };
}

interface BenchResult {
  solution: string;
  procs: number;
  "per-second": number | null;
  slowest: number | null;
  fastest: number | null;
  ratio: number | null;
  fairness: number | null;
  streak: number | null;
  cores: number | null;
  flag: string | null;
  why: string | null;
}

interface BenchData {
  kind: "bench";
  report: Outcome & {
    options: {
      procs: number[];
      duration: number;
      trials: number;
      inside: number;
      outside: number;
      wait: string;
    };
    "machine-cores": number;
    "machine-busy": boolean;
    baseline: string;
    results: BenchResult[];
    skipped: { solution: string; procs: number }[];
  };
}

/** A hand-in for which `grade` has no check to show. */
interface RefusalData {
  kind: "refusal";
  file: string;
  verdict: string;
  summary: string;
  /** A sentence, and then perhaps the compiler's lines. */
  why: string;
}

type PageData = RunData | CheckData | TreeData | BenchData | RefusalData;
