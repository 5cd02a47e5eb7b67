// The page of bench: a table with bars for each number of processes.
import { html, panel, scroller, table } from "./dom.js";
import { counted } from "./format.js";
import { flags, heading, notice } from "./report.js";

const COLUMNS = {
  lock: "",
  "entries a second": "the median of the trials; the line spans the slowest and the fastest",
  ratio: "to the baseline, at the same number of processes",
  fairness: "Jain's index of the workers' entries: 1 is even, and 1/N is one worker alone",
  streak: "entries in a row by one worker, on average",
  cores: "processor time over real time",
};

/** @param {number} value */
function rate(value) {
  return value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
}

/** @param {number} ratio */
function times(ratio) {
  return ratio < 0.01 ? "<0.01" : `×${ratio.toFixed(2)}`;
}

/**
 * @param {BenchResult} result
 * @param {number} most what the whole width stands for
 * @param {boolean} isBaseline
 */
function gauge(result, most, isBaseline) {
  const { "per-second": median, slowest, fastest, flag, why } = result;
  if (median === null)
    return flag ? html("span", "breach", `✗ not ranked: it ${why}`) : "not measured";

  const bar = html("span", isBaseline ? "bar baseline" : "bar");
  const range = html("span", "range");
  bar.style.width = `${(100 * median) / most}%`;
  range.style.left = `${(100 * (slowest ?? median)) / most}%`;
  range.style.right = `${100 - (100 * (fastest ?? median)) / most}%`;
  return html(
    "div",
    { class: "gauge", title: `${rate(slowest ?? median)} to ${rate(fastest ?? median)}` },
    html("b", {}, rate(median)),
    html("span", "track", bar, range),
  );
}

/**
 * @param {BenchData["report"]} report
 * @param {number} procs
 */
function sizePanel({ results, baseline, skipped }, procs) {
  const own = results.filter((result) => result.procs === procs);
  const most = Math.max(1, ...own.map((result) => result.fastest ?? 0));
  const rows = own.map((result) => [
    [result.solution, result.solution === baseline && html("span", "faint", " (baseline)")],
    gauge(result, most, result.solution === baseline),
    result.ratio === null ? "" : times(result.ratio),
    result.fairness?.toFixed(2),
    result.streak === null ? "" : rate(result.streak),
    result.cores?.toFixed(1),
  ]);
  const absent = skipped.filter((each) => each.procs === procs).map((each) => each.solution);
  return panel("ranking", counted(procs, "process", "processes"), [
    scroller("Table of locks", table(Object.keys(COLUMNS), rows)),
    absent.length > 0 && html("p", "faint", `Not made for this size: ${absent.join(", ")}.`),
  ]);
}

/**
 * @param {HTMLElement} main
 * @param {BenchData} data
 */
export function benchPage(main, { report }) {
  const { procs, ...options } = report.options;
  const locks = new Set(report.results.map((result) => result.solution));
  const meanings = Object.entries(COLUMNS).flatMap(([name, meaning]) =>
    meaning ? [html("dt", {}, name), html("dd", {}, meaning)] : [],
  );
  main.append(
    html(
      "div",
      "view",
      heading({
        command: "bench",
        subject: counted(locks.size, "lock"),
        options: flags({ procs: procs.join(","), ...options }),
        facts: [
          `on ${counted(report["machine-cores"], "core")}`,
          "each table has a scale of its own",
        ],
        verdict: report.verdict,
      }),
      report["machine-busy"] &&
        notice(
          "unsure",
          html("b", {}, "The machine was busy: "),
          "most locks got well under one core, so these figures say little. Measure again when it is idle.",
        ),
      html(
        "div",
        "columns",
        procs.map((size) => sizePanel(report, size)),
        panel("meanings", "What the columns mean", html("dl", {}, meanings)),
      ),
    ),
  );
}
