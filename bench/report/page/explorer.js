// The controls and the plot. Text from the data reaches the page only through textContent.

const MOST_POINTS = 6000;
const MOST_CHOICES = 300;
const MOST_FAILURES_LISTED = 200;
const EVERY = "\u0000";

/** @typedef {{spec: string, colour: string, shape: number, hollow: boolean}} Style */

/** @param {string} id @returns {any} */
const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {...(Node | string)} children @returns {any} */
function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const data = JSON.parse(byId("runs").textContent);
const allRuns = readRuns(data);
/** @type {Map<string, Style>} */
const styles = new Map(data.styles.map((/** @type {Style} */ style) => [style.spec, style]));
/** What the reader has picked, by the id of its control. @type {Map<string, string>} */
const picked = new Map();
/** @type {Set<string>} */
const hidden = new Set();
/** @type {any} */
let chart = null;

/** @param {string} spec @returns {Style} */
const styleOf = (spec) => styles.get(spec) ?? { spec, colour: "#777777", shape: 0, hollow: false };

/** The marker of the static figures. @param {Style} style @returns {Record<string, any>} */
function marker(style) {
  return {
    pointStyle: ["circle", "rect", "triangle", "triangle", "rectRot"][style.shape],
    rotation: style.shape === 3 ? 180 : 0,
    borderColor: style.colour,
    backgroundColor: style.hollow ? "#ffffff" : style.colour,
  };
}

/** @param {Style} style @returns {HTMLCanvasElement} */
function swatch(style) {
  const canvas = Object.assign(element("canvas"), { width: 32, height: 32 });
  const pen = canvas.getContext("2d");
  const look = marker(style);
  Object.assign(pen, { fillStyle: look.backgroundColor, strokeStyle: style.colour, lineWidth: 3 });
  Chart.helpers.drawPoint(pen, { ...look, radius: 12, borderWidth: 3 }, 16, 16);
  return canvas;
}

/**
 * Adds a menu, and returns its value: the reader's if it is still on offer, else the fallback.
 * @param {string} id @param {string} label @param {string[][]} choices Pairs of value and text.
 * @param {string} [fallback] @returns {string}
 */
function menu(id, label, choices, fallback) {
  const select = element("select", ...choices.map(([value, text]) => new Option(text, value)));
  const offered = choices.map(([value]) => value);
  select.id = id;
  select.value = [picked.get(id), fallback].find((v) => offered.includes(v ?? "")) ?? offered[0];
  select.addEventListener("change", () => {
    picked.set(id, select.value);
    update();
    byId(id).focus();
  });
  byId("choices").append(element("label", label, select));
  return select.value;
}

/** @returns {{runs: Run[], x: Axis, y: Axis}} */
function readMenus() {
  byId("choices").replaceChildren();
  const problems = [...new Set(allRuns.map((run) => run.row.problem))];
  const problem = menu("problem", "Problem", problems.map((name) => [name, name]), "hires");
  let runs = allRuns.filter((run) => run.row.problem === problem);
  const varied = variedSettings(runs);
  const axes = axesOf(runs);
  /** @type {(id: string, label: string, wanted: (string | undefined)[]) => Axis} */
  const axisMenu = (id, label, wanted) => {
    const fallback = wanted.find((key) => axes.some((axis) => axis.key === key));
    const key = menu(id, label, axes.map((axis) => [axis.key, axis.label]), fallback);
    return axes.find((axis) => axis.key === key) ?? axes[0];
  };
  const x = axisMenu("x", "Across", [...(varied.has("rtol") ? [] : varied.keys()), "mescd", "rtol"]);
  const y = axisMenu("y", "Up", ["seconds", "rhs_evals"]);
  const along = x.kind === "setting" ? x.key : "rtol";
  for (const [name, values] of varied) {
    if (!name.startsWith(":") && name !== along && values.length <= MOST_CHOICES) {
      const choices = [[EVERY, "all"], ...values.map((value) => [value, value])];
      const value = menu(`setting-${name}`, name, choices, values[0]);
      runs = runs.filter((run) => value === EVERY || run.settings.get(name) === value);
    }
  }
  return { runs, x, y };
}

/** @param {Curve[]} curves */
function listSolvers(curves) {
  const boxes = curves.slice(0, MOST_CHOICES).map((curve) => {
    const box = Object.assign(element("input"), {
      type: "checkbox", value: curve.label, checked: !hidden.has(curve.label),
    });
    box.addEventListener("change", () => {
      hidden[box.checked ? "delete" : "add"](curve.label);
      update(false);
    });
    return element("label", box, swatch(styleOf(curve.spec)), curve.label);
  });
  byId("solvers").replaceChildren(...boxes);
  for (const [id, action] of [["all-solvers", "delete"], ["no-solvers", "add"]]) {
    byId(id).onclick = () => {
      curves.forEach((curve) => hidden[action](curve.label));
      update();
    };
  }
}

/** @param {Run} run */
function showRun(run) {
  const known = Object.entries(run.row).filter(([, value]) => value !== null && value !== "");
  byId("run").replaceChildren(...known.map(([name, value]) =>
    element("div", element("dt", name), element("dd", String(value)))));
}

/** @param {Run[]} failed */
function listFailures(failed) {
  const listed = failed.slice(0, MOST_FAILURES_LISTED);
  const rows = listed.map(({ row }) => element("tr",
    ...[row.solver, row.parameters, row.rtol.toExponential(1), row.status, row.message].map(
      (text, k) => Object.assign(element("td", text), { className: k === 4 ? "prose" : "word" }))));
  const list = byId("failures");
  list.hidden = failed.length === 0;
  list.querySelector("summary").textContent = `Failed runs: ${failed.length}` +
    (listed.length < failed.length ? `, of which the first ${listed.length} are listed` : "");
  list.querySelector("tbody").replaceChildren(...rows);
}

/** @param {Axis} axis @param {number[]} values @returns {Record<string, any>} */
function scale(axis, values) {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const title = { display: true, text: axis.label };
  if (!(low > 0 && high > 20 * low)) {
    /** @param {number} value @returns {string} */
    const callback = (value) => value !== 0 && Math.abs(value) < 1e-3
      ? Number(value.toPrecision(4)).toExponential() : String(Number(value.toPrecision(6)));
    return { type: "linear", title, grace: "4%", ticks: { callback } };
  }
  const [first, last] = [Math.floor(Math.log10(low) - 0.05), Math.ceil(Math.log10(high) + 0.05)];
  const powers = Array.from({ length: last - first + 1 }, (_, k) => Number(`1e${first + k}`));
  return {
    type: "logarithmic", title, min: powers[0], max: powers.at(-1),
    afterBuildTicks: (/** @type {any} */ s) => { s.ticks = powers.map((value) => ({ value })); },
    ticks: { maxRotation: 0, callback: (/** @type {number} */ v) => v.toExponential().replace("+", "") },
  };
}

/** @param {Curve[]} curves @param {Axis} x @returns {Record<string, any>[]} */
function datasetsOf(curves, x) {
  const most = Math.ceil(MOST_POINTS / Math.max(1, curves.length));
  const failing = curves.filter((curve) => curve.failed.length > 0);
  const finished = curves.map((curve) => ({
    ...marker(styleOf(curve.spec)),
    label: curve.label, data: sample(curve.points, most), showLine: curve.joined,
    borderDash: styleOf(curve.spec).hollow ? [5, 4] : [], borderWidth: 1.5,
    pointRadius: curve.points.length > 200 ? 2 : 4.5, pointHoverRadius: 7, yAxisID: "y",
  }));
  const failed = failing.map((curve, row) => ({
    label: `${curve.label}, failed`, yAxisID: "failed", pointStyle: "crossRot", pointRadius: 5,
    pointHoverRadius: 7, borderWidth: 2, borderColor: styleOf(curve.spec).colour,
    data: sample(curve.failed, most)
      .map((run) => ({ x: failedAt(run, x), y: (row + 1) / (failing.length + 1), run }))
      .filter((point) => Number.isFinite(point.x)),
  }));
  return [...finished, ...failed];
}

/** Failed runs get a strip of their own above the plot. @param {Record<string, any>[]} datasets @param {Axis} x @param {Axis} y */
function draw(datasets, x, y) {
  const finished = datasets.filter((set) => set.yAxisID === "y");
  /** @type {Record<string, any>} */
  const scales = {
    x: scale(x, datasets.flatMap((set) => set.data.map((/** @type {Point} */ p) => p.x))),
    y: scale(y, finished.flatMap((set) => set.data.map((/** @type {Point} */ p) => p.y))),
  };
  if (finished.length < datasets.length) {
    Object.assign(scales.y, { stack: "left", stackWeight: 6 });
    scales.failed = {
      type: "linear", axis: "y", position: "left", stack: "left", stackWeight: 1, min: 0, max: 1,
      ticks: { display: false }, grid: { display: false }, title: { display: true, text: "failed" },
    };
  }
  /** @param {any} item @returns {string} */
  const label = ({ dataset, raw }) => `${dataset.label}, rtol ${raw.run.settings.get("rtol")}`;
  /** @param {unknown} _ @param {any[]} active */
  const inspect = (_, active) => {
    if (active.length) showRun(datasets[active[0].datasetIndex].data[active[0].index].run);
  };
  chart?.destroy();
  chart = new Chart(byId("plot"), {
    type: "scatter",
    data: { datasets },
    options: {
      animation: false, maintainAspectRatio: false, scales, onHover: inspect, onClick: inspect,
      interaction: { mode: "nearest", axis: "xy", intersect: false },
      plugins: { legend: { display: false }, tooltip: { callbacks: { label, title: () => "" } } },
    },
  });
}

/** @param {boolean} relist Whether the solvers on offer may have changed. */
function update(relist = true) {
  const { runs, x, y } = readMenus();
  const offered = curvesOf(runs, x, y);
  if (relist) listSolvers(offered);
  const curves = offered.filter((curve) => !hidden.has(curve.label));
  const datasets = datasetsOf(curves, x);
  const failed = curves.flatMap((curve) => curve.failed);
  const chosen = runs.filter((run) => !hidden.has(curveLabel(run, x))).length;
  const finished = curves.reduce((sum, curve) => sum + curve.points.length, 0);
  const drawn = datasets.reduce((sum, set) => sum + (set.yAxisID === "y" ? set.data.length : 0), 0);
  const unmeasured = chosen - finished - failed.length;
  draw(datasets, x, y);
  listFailures(failed);
  byId("shown").textContent = [
    `${y.label} against ${x.label}: ${finished} finished runs`,
    drawn < finished ? `, of which an even sample of ${drawn} is drawn` : "",
    unmeasured ? `; ${unmeasured} more have no value on these axes` : "",
    failed.length ? `; ${failed.length} failed, shown as crosses` : "",
    failed.length && x.kind === "error" ? " at the error that was asked for." : ".",
  ].join("");
}

update();
