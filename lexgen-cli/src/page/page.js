// The controls. Text only ever enters the page through `textContent`.
/* global lex, draw, RULE, END */
"use strict";

/** Rows of the token table. The JSON below it has all. */
const ROWS = 500;

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
/** @type {ReturnType<typeof lex>} */
let result = { items: [], steps: [], isCut: false };
let bytes = new Uint8Array();
let chosenRule = 0;

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {string} text
 * @param {string} className
 */
function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

/**
 * @param {number} start
 * @param {number} end
 */
function textOf(start, end) {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(start, end));
}

/**
 * @param {string} title
 * @param {View | null | undefined} view
 * @param {string} current
 */
function showView(title, view, current) {
  byId("title").textContent = title;
  byId("drawing").replaceChildren();
  const omitted = view?.omitted ? `${view.omitted} more are left out. Click a state to see its neighbours.` : "";
  byId("omitted").textContent = view ? omitted : "There is no drawing of this.";
  if (view) draw(byId("drawing"), view, current, (kind, number) => kind !== "node" && (kind === "rule" ? showRule : showState)(number));
}

/** @param {number} rule */
function markRule(rule) {
  for (const [index, button] of [...byId("rules").children].entries()) button.classList.toggle("current", index === rule);
}

/** @param {number} rule */
function showRule(rule) {
  chosenRule = rule;
  markRule(rule);
  const isTnfa = byId("tnfa").checked;
  showView(`${isTnfa ? "The TNFA of" : "Ways to"} rule ${rule}`, data.views[isTnfa ? "tnfa" : "rules"][rule], `rule ${rule}`);
}

/**
 * @param {number} state
 * @param {Transition} [taken]
 */
function showState(state, taken) {
  if (!data.states[state]) return;
  byId("state").value = String(state);
  showView(`Around state ${state}`, data.views.states[state], `state ${state}`);
  byId("row-title").textContent = `The table's row for state ${state}`;
  byId("row").replaceChildren();
  addTransitions(byId("row"), state, taken);
}

/**
 * @param {Element} table
 * @param {number} state
 * @param {Transition} [taken]
 */
function addTransitions(table, state, taken) {
  for (const transition of data.states[state]) {
    const { label, effects, target } = transition;
    const row = add(table, "tr", "", transition === taken ? "current" : "");
    for (const text of [label, effects, target === null ? "stop" : `state ${target}`]) add(row, "td", text);
    row.addEventListener("click", () => showState(target ?? state));
  }
}

function showTable() {
  for (const state of data.states.keys()) {
    add(add(byId("table"), "tr"), "th", `State ${state}`);
    addTransitions(byId("table"), state);
  }
}

/** @param {number} index */
function showStep(index) {
  byId("slider").value = String(index);
  const step = result.steps[Number(byId("slider").value)];
  for (const id of ["tape", "status", "registers"]) byId(id).replaceChildren();
  if (!step) return;
  const { mode, start, position, width, state, transition, registers } = step;
  const [rule, hasStopped] = [Number(registers[RULE]), transition.target === null];
  // The cut is shown from the start of the scan, though the scanner only knows it when it stops.
  const last = result.steps.findLast((other) => other.start === start) ?? step;
  const cut = last.registers[RULE] === -1 ? start : Math.min(Number(last.registers[END]), position);
  add(byId("tape"), "span", textOf(0, start), "done");
  add(byId("tape"), "span", textOf(start, cut), "token");
  add(byId("tape"), "span", textOf(cut, position), "context");
  const next = textOf(position, position + width);
  add(byId("tape"), "span", next === "\n" ? "↵\n" : next || "∎", "next").scrollIntoView({ block: "nearest" });
  add(byId("tape"), "span", textOf(position + width, bytes.length));

  const winner = rule < 0 ? "No rule matches" : `Rule ${rule} gives ${JSON.stringify(textOf(start, Number(registers[END])))}`;
  const then = hasStopped ? `stop. ${winner}` : `go to state ${transition.target}`;
  const effects = transition.effects ? `${transition.effects}; ` : "";
  byId("status").textContent = `Mode ${data.modes[mode].name}, byte ${position}, state ${state}, on ${transition.label}: ${effects}${then}.`;
  const values = registers.map((value, register) => `${data.registers[register]} = ${value === -1 ? "unset" : JSON.stringify(value)}`);
  byId("registers").textContent = values.slice(RULE).join(",  ");
  markRule(hasStopped ? rule : -1);
  showState(state, transition);
}

/** @param {string} text */
function showInput(text) {
  if (data.starts === null) return;
  bytes = new TextEncoder().encode(text);
  result = lex(data, data.starts, text);
  byId("items").textContent = result.items.map((item) => `${JSON.stringify(item)}\n`).join("");
  byId("tokens").replaceChildren();
  for (const { rule, start, end, captures } of result.items.slice(0, ROWS)) {
    const row = add(byId("tokens"), "tr");
    const described = Object.entries(captures).map(([name, value]) => `${name} = ${JSON.stringify(value)}`);
    for (const cell of [`${start}..${end}`, JSON.stringify(textOf(start, end)), String(rule ?? "error"), described.join(", ")]) add(row, "td", cell);
    row.addEventListener("click", () => showStep(result.steps.findLastIndex((step) => step.start < end)));
  }
  if (result.isCut) add(add(byId("tokens"), "tr"), "td", "The next token has a take whose size is Rust code, which this page cannot run.").setAttribute("colspan", "4");
  byId("slider").max = String(Math.max(result.steps.length - 1, 0));
}

function start() {
  document.title = `${data.name} – lexgen`;
  byId("name").textContent = data.name;
  for (const [label, value] of data.summary) {
    add(byId("summary"), "dt", label);
    add(byId("summary"), "dd", value).title = value;
  }
  for (const [index, rule] of data.rules.entries()) {
    add(byId("rules"), "button", `${index}  ${rule.source}`).addEventListener("click", () => showRule(index));
  }
  const current = () => Number(byId("slider").value);
  const nextStop = () => result.steps.findIndex((step, index) => index > current() && step.transition.target === null);
  const showWhole = () => showView("The TDFA", data.views.whole, "");
  byId("back").addEventListener("click", () => showStep(current() - 1));
  byId("forward").addEventListener("click", () => showStep(current() + 1));
  byId("token").addEventListener("click", () => showStep(Math.max(nextStop(), current())));
  byId("whole").addEventListener("click", showWhole);
  byId("all").addEventListener("toggle", showTable, { once: true });
  byId("slider").addEventListener("input", () => showStep(current()));
  byId("state").addEventListener("input", () => showState(Number(byId("state").value)));
  byId("tnfa").addEventListener("input", () => showRule(chosenRule));
  byId("input").addEventListener("input", () => {
    showInput(byId("input").value);
    showStep(0);
  });
  byId("whole").hidden = data.views.whole === null;
  byId("tnfa").checked = data.showsTnfa || data.starts === null;
  if (data.starts === null) byId("stepper").textContent = "This lexer makes its states while it runs. Step through it with `lexgen trace`.";

  showState(0);
  if (byId("tnfa").checked) showRule(0);
  else if (data.views.whole) showWhole();
  // `page.html#text=…&step=3` opens at that step.
  const link = new URLSearchParams(location.hash.slice(1));
  const text = link.get("text");
  if (text !== null && data.starts !== null) {
    byId("input").value = text;
    showInput(text);
    showStep(Number(link.get("step")));
  }
}

start();
