// Runs the TDFA one symbol at a time, and keeps every step.
/* exported lex, RULE, END */
"use strict";

const [POSITION, ZERO, RULE, END] = [0, 1, 2, 3];
const APPEND = 0xffff;
const END_OF_INPUT = 0;
const IN_WORD = 128;
const [LINE_FEED, RETURN, LINE_END] = [10, 13, 255];

/**
 * The symbols of a text, each with its byte offset, its length and its class. A byte's `point` is -1
 * inside a character.
 * @param {Data} data
 * @param {string} text
 */
function symbolsOf(data, text) {
  const classOf = (/** @type {number} */ symbol) => data.runs.findLast((run) => run[0] <= symbol)?.[1] ?? END_OF_INPUT;
  const encoder = new TextEncoder();
  const symbols = [];
  let position = 0;
  for (const character of text.toWellFormed()) {
    const [point, bytes] = [character.codePointAt(0) ?? 0, encoder.encode(character)];
    const isWord = point >= 0x80 && data.words?.some(([first, last]) => first <= point && point <= last);
    if (data.characters) {
      symbols.push({ position, width: bytes.length, kind: classOf(point), errorWidth: 1, point });
    } else {
      for (const [index, byte] of bytes.entries()) {
        const mark = isWord && (index === 0 || index === bytes.length - 1) ? IN_WORD : 0;
        symbols.push({ position: position + index, width: 1, kind: classOf(byte + mark), errorWidth: data.utf8 ? bytes.length - index : 1, point: index > 0 ? -1 : 0 });
      }
    }
    position += bytes.length;
  }
  symbols.push({ position, width: 0, kind: END_OF_INPUT, errorWidth: 0, point: 0 });
  return symbols;
}

/**
 * @param {Transition} transition
 * @param {number} position
 * @param {Value[]} before
 */
function execute(transition, position, before) {
  const registers = before.with(POSITION, position).with(ZERO, 0);
  for (const [target, source, addend] of transition.operations) {
    const value = registers[source === APPEND ? target : source];
    if (source === APPEND) {
      registers[target] = [...(Array.isArray(value) ? value : []), position];
    } else {
      registers[target] = Array.isArray(value) ? value : value + addend;
    }
  }
  return registers;
}

/**
 * @param {Rule} rule
 * @param {number} start
 * @param {Value[]} registers
 * @param {Pair | null} tail
 * @returns {Item["captures"]}
 */
function capturesOf(rule, start, registers, tail) {
  const entries = rule.captures.map(({ name, history }, index) => {
    const [first, last] = rule.places[index].map(({ register, distance }) => {
      const value = register === null ? start : registers[register];
      return Array.isArray(value) || value < 0 ? value : value + distance;
    });
    if (first === undefined) return [name, tail];
    if (!history) return [name, first === -1 ? null : [first, last]];
    const ends = Array.isArray(first) ? first : [];
    return [name, ends.flatMap((end, place) => (place % 2 ? [[ends[place - 1], end]] : []))];
  });
  return Object.fromEntries(entries);
}

/**
 * The index after each match of a closer's nodes that begins at the symbol `from`.
 * @param {Data} data
 * @param {{kind: number}[]} symbols
 * @param {number} first
 * @param {number} from
 * @returns {number[]}
 */
function endsOf(data, symbols, first, from) {
  const ends = [];
  for (let [nodes, index] = [new Set([first]), from]; nodes.size > 0; index += 1) {
    const [later, { kind }] = [new Set(), symbols[index]];
    for (const node of nodes) {
      const { next, classes, allowed, start, negated, length } = data.closers[node];
      if (next.length === 0) ends.push(index);
      if (classes?.includes(kind) === false || allowed?.[index > 0 ? data.behind[symbols[index - 1].kind] : 0][data.ahead[kind]] === false) continue;
      if (start !== undefined) {
        const places = Array.from({ length: Math.min(length ?? 0, index) + 1 }, (_, back) => index - back);
        if (places.some((place) => endsOf(data, symbols, start, place).some((end) => length === undefined || end === index)) === negated) continue;
      }
      for (const target of next) (classes ? later : nodes).add(target);
    }
    nodes = later;
  }
  return ends;
}

/** @typedef {(node: number, position: number) => number[]} Matcher */

/**
 * Where the text of a tail that starts at `start` ends, and where its token does. Both are past the input
 * if that ends first, and NaN if the size is no number.
 * @param {Data} data
 * @param {Tail} tail
 * @param {Item["captures"]} captures
 * @param {Uint8Array} bytes
 * @param {number} start
 * @param {Matcher} matcher
 */
function follow(data, tail, captures, bytes, start, matcher) {
  const text = (/** @type {string} */ name) => [...bytes.subarray(...(captures[name]?.flat() ?? [0, 0]))];
  if ("until" in tail) {
    const closer = tail.until.flatMap((piece) => (typeof piece === "string" ? text(piece) : piece));
    const step = (/** @type {number} */ at, /** @type {number} */ byte) => {
      if (!data.utf8 || byte !== LINE_END) return bytes[at] === byte ? at + 1 : Infinity;
      if (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED) return at + 2;
      return bytes[at] === RETURN || bytes[at] === LINE_FEED ? at + 1 : Infinity;
    };
    const { sides } = tail;
    const ends = (/** @type {number} */ at) => {
      const middles = (sides ? matcher(sides[0], at) : [at]).map((from) => closer.reduce(step, from)).filter(Number.isFinite);
      return sides ? middles.flatMap((from) => matcher(sides[1], from)) : middles;
    };
    for (let end = start; end <= bytes.length; end += 1) {
      const found = (data.utf8 && (bytes[end] & 0xc0) === 0x80) ? [] : ends(end);
      if (found.length > 0) return [end, found.reduce((one, other) => Math.max(one, other))];
    }
    return [Infinity, Infinity];
  }
  const size = typeof tail.take === "string" ? text(tail.take).map((byte) => String.fromCharCode(byte)).join("") : String(tail.take);
  const end = /^\+?[0-9]+$/.test(size) ? start + Number(size) : NaN;
  return [end, end];
}

/**
 * Applies a rule's mode attribute, and tells whether it could.
 * @param {Data} data
 * @param {Rule} rule
 * @param {number[]} modes
 */
function changeMode(data, { change }, modes) {
  if (change === null) return true;
  if (change.kind === "pop" ? modes.length === 1 : change.kind === "push" && modes.length >= data.depthLimit) return false;
  if (change.kind !== "push") modes.pop();
  if (change.kind !== "pop") modes.push(change.mode);
  return true;
}

/**
 * Whether a scan that has failed in `state` could read some bytes of the character `point`.
 * @param {Data} data
 * @param {number} state
 * @param {number} point
 */
function hasBegun(data, state, point) {
  if (point < 0x80) return point < 0 && data.utf8;
  const [least, rest] = point < 0x800 ? [0x80, 0x3f] : point < 0x10000 ? [0x800, 0xfff] : [0x10000, 0x3ffff];
  const [first, last] = [Math.max(least, point & ~rest), point | rest];
  const read = data.states[state].flatMap(({ target, classes }) => (target === null ? [] : classes));
  return data.runs.some(([from, kind], index) => from <= last && (data.runs[index + 1]?.[0] ?? Infinity) > first && read.includes(kind));
}

/**
 * @param {Data} data
 * @param {number[][]} starts
 * @param {string} text
 * @returns {{items: Item[], steps: Step[], isCut: boolean}} It is cut at a `take` whose size is Rust code.
 */
function lex(data, starts, text) {
  const [symbols, bytes] = [symbolsOf(data, text), new TextEncoder().encode(text)];
  const origin = data.ignoresBom && text.startsWith("\uFEFF") ? symbols.findIndex(({ position }) => position === 3) : 0;
  /** @type {Item[]} */
  const items = [];
  /** @type {Step[]} */
  const steps = [];
  const modes = [0];
  /** @type {number | null} */
  let kept = null;
  // The lowest that the stack has been at this position, and the empty matches since.
  let [first, lowest, stalls] = [origin, 1, 0];

  const lefts = [0];
  for (const { kind } of symbols.slice(origin, -1)) lefts.push(data.kinds?.[lefts[lefts.length - 1]]?.[kind] ?? 0);
  const indexes = new Map(symbols.map(({ position }, index) => [position, index - origin]));
  const visible = symbols.slice(origin);
  /** @type {Matcher} */
  const matcher = (node, position) => {
    const index = indexes.get(position);
    return index === undefined ? [] : endsOf(data, visible, node, index).map((end) => visible[end].position);
  };

  /** Runs the automaton from the symbol at `from`, and gives its registers. */
  const scan = (/** @type {number} */ mode, /** @type {number} */ from) => {
    const lineup = mode + data.modes.length * (data.kinds?.[lefts[from - origin]]?.[END_OF_INPUT] ?? 0);
    /** @type {number | null} */
    let state = starts[lineup][from === origin ? 0 : data.behind[symbols[from - 1].kind]];
    /** @type {Value[]} */
    let registers = data.registers.map(() => -1);
    for (let index = from; state !== null; index += 1) {
      const { position, width, kind } = symbols[index];
      /** @type {Transition} */
      const transition = data.states[state].filter(({ classes }) => classes.includes(kind))[0];
      registers = execute(transition, position, registers);
      steps.push({ mode, start: symbols[from].position, position, width, state, transition, registers });
      state = transition.target;
    }
    return registers;
  };

  /** Does what a rule does, whose token has ended before the symbol at `first`. */
  const finish = (/** @type {number} */ number, /** @type {number} */ start, /** @type {Value[]} */ registers) => {
    const [rule, from, matchEnd] = [data.rules[number], kept ?? start, symbols[first].position];
    const [tailEnd, end] = rule.tail ? follow(data, rule.tail, capturesOf(rule, start, registers, null), bytes, matchEnd, matcher) : [matchEnd, matchEnd];
    const isWhole = end <= bytes.length && !(data.utf8 && (bytes[end] & 0xc0) === 0x80);
    while ((isWhole || end > bytes.length) && symbols[first].position < Math.min(end, bytes.length)) first += 1;
    const isEmpty = symbols[first].position === start && first < symbols.length - 1;
    let isFine = isWhole && changeMode(data, rule, modes);
    const isStall = isFine && isEmpty && modes.length >= lowest;
    isFine &&= !isStall || stalls < data.mostStalls;
    [lowest, stalls] = isFine && isStall ? [lowest, stalls + 1] : [modes.length, 0];
    kept = null;
    if (!isFine) {
      first += isEmpty ? symbols[first].errorWidth : 0;
      items.push({ rule: null, start: from, end: symbols[first].position, captures: {} });
    } else if (rule.action === "more") kept = from;
    else if (rule.action === "token") items.push({ rule: number, start: from, end, captures: capturesOf(rule, start, registers, [matchEnd, tailEnd]) });
  };

  const result = (/** @type {boolean} */ isCut) => {
    if (data.spansBom && origin > 0 && items[0]?.start === symbols[origin].position) items[0].start = 0;
    return { items, steps, isCut };
  };

  while (first < symbols.length - 1) {
    const [mode, start] = [modes[modes.length - 1], symbols[first].position];
    const [registers, { fallback }] = [scan(mode, first), data.modes[mode]];
    if (registers[RULE] !== -1) {
      const { tail } = data.rules[Number(registers[RULE])];
      if (tail && "take" in tail && tail.take === null) return result(true);
      while (symbols[first].position < Number(registers[END])) first += 1;
      finish(Number(registers[RULE]), start, registers);
      continue;
    }
    const stop = steps[steps.length - 1];
    if (data.hasLongErrors && stop.position > start) {
      while (symbols[first].position < stop.position) first += 1;
      if (hasBegun(data, stop.state, symbols[first].point)) first += symbols[first].errorWidth;
      items.push({ rule: null, start, end: symbols[first].position, captures: {} });
      continue;
    }
    do first += symbols[first].errorWidth;
    while (fallback !== null && first < symbols.length - 1 && scan(mode, first)[RULE] === -1);
    [lowest, stalls] = [modes.length, 0];
    if (fallback === null) items.push({ rule: null, start, end: symbols[first].position, captures: {} });
    else finish(fallback, start, registers.with(END, symbols[first].position));
  }

  const [{ eof }, end] = [data.modes[modes[modes.length - 1]], symbols[first].position];
  if (eof !== null) {
    kept = null;
    finish(eof, end, []);
  } else if (kept !== null && kept < end) {
    items.push({ rule: null, start: kept, end, captures: {} });
  }
  return result(false);
}
