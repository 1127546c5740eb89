// The sheet that is being edited, with its history. A draft is never changed, only replaced.

import { notify } from "./elements.js";
import { call, coalesced } from "./server.js";

const MOST_UNDONE = 200;
const [REFUSED, CHANGED_ELSEWHERE] = [400, 409];
const ELSEWHERE = "Another window has changed the sheet, and this one now shows that. Undo brings back yours.";
export const EMPTY = { name: "sheet", rows: [], keys: [], separator: "\t", skip_incomplete: false };

export let draft = EMPTY;
export const history = { undo: [], redo: [] };
// "change" comes at once, "open" after it for another sheet, and "saved" when the server has it.
export const events = new EventTarget();

let saved = EMPTY;
let version = 0;
let isOpened = false;
let takeOvers = 0;
// For each draft, the one that was opened and then edited into it.
const origins = new WeakMap();
const originOf = (some) => origins.get(some) ?? some;

export const isSaved = () => draft === saved;
export const isEmpty = (some = draft) => !some.rows.some((row) => row.some((cell) => cell.trim()));
export const width = () => draft.rows.reduce((most, row) => Math.max(most, row.length), 0);
export const cellAt = (row, column) => draft.rows[row]?.[column] ?? "";
const tell = (name) => events.dispatchEvent(new Event(name));

export function begin(start) {
  draft = saved = start.draft;
  version = start.version;
  if (start.replaced) history.undo.push(start.replaced);
  ["change", "open", "saved"].forEach(tell);
}

export const save = coalesced(async () => {
  if (isSaved()) return;
  const sent = draft;
  try {
    version = await call("PUT", "draft", { draft: sent, version, is_opened: isOpened });
    [saved, isOpened] = [sent, false];
    if (isSaved()) tell("saved");
  } catch (error) {
    notify(error.message);
    if (error.status === REFUSED) become(history.undo.pop() ?? saved);
    if (error.status === CHANGED_ELSEWHERE) await takeOver();
  }
});

async function takeOver() {
  const start = await call("GET", "start");
  takeOvers += 1;
  begin({ ...start, replaced: draft });
  notify(ELSEWHERE);
}

// Make sure that the server's sheet is the one that this window shows, before work is done on it.
export async function agree() {
  const before = takeOvers;
  await save();
  const known = version;
  const latest = (await call("GET", "status")).version;
  if (latest !== known && version === known && isSaved()) await takeOver();
  if (takeOvers !== before) throw new Error(ELSEWHERE);
}

function become(next) {
  const isAnother = originOf(next) !== originOf(draft);
  isOpened ||= isAnother;
  draft = next;
  tell("change");
  if (isAnother) tell("open");
  if (isSaved()) tell("saved");
  save();
}

function advance(next) {
  history.undo = [...history.undo.slice(-MOST_UNDONE), draft];
  history.redo = [];
  become(next);
}

export function change(fields) {
  const edited = { ...draft, ...fields };
  // How to read cells that are all gone says nothing of the next ones.
  const next = isEmpty(edited) ? { ...EMPTY, name: draft.name } : edited;
  origins.set(next, originOf(draft));
  advance(next);
}

export function open({ draft: other, notices }) {
  advance({ ...other });
  notify(...notices);
}

function step(from, to) {
  if (!from.length) return;
  if (originOf(from.at(-1)) !== originOf(draft)) notify("This is another sheet. Undo and Redo go between the two.");
  to.push(draft);
  become(from.pop());
}

export const undo = () => step(history.undo, history.redo);
export const redo = () => step(history.redo, history.undo);

const padded = (list, length, filler) => [...list, ...Array(Math.max(length - list.length, 0)).fill(filler)];
const spliced = (list, at, count, ...added) => [...list.slice(0, at), ...added, ...list.slice(at + count)];

// Put a block of texts with its first cell at this place. The sheet grows to take it.
// If it has new texts for the row of the `header`, their columns lose their keys.
export function write(top, left, block, header = null) {
  if (block.every((texts, down) => texts.every((text, across) => text === cellAt(top + down, left + across)))) return;
  const rows = padded(draft.rows, top + block.length, []);
  block.forEach((texts, down) => {
    rows[top + down] = spliced(padded(rows[top + down], left, ""), left, texts.length, ...texts);
  });
  const isRenamed = (column) => header !== null && (rows[header]?.[column] ?? "") !== cellAt(header, column);
  change({ rows, keys: draft.keys.map((key, column) => (isRenamed(column) ? "" : key)) });
}

export const addRow = (at) => change({ rows: spliced(padded(draft.rows, at, []), at, 0, []) });
export const removeRows = (at, count) => change({ rows: spliced(draft.rows, at, count) });

// Rows above the `header` are settings, whose cells belong to no column.
function spliceColumns(header, at, count, ...added) {
  const edited = (list) => spliced(padded(list, at, ""), at, count, ...added);
  change({ rows: draft.rows.map((row, index) => (index < header ? row : edited(row))), keys: edited(draft.keys) });
}

export const addColumn = (header, at) => spliceColumns(header, at, 0, "");
export const removeColumns = (header, at, count) => spliceColumns(header, at, count);
export const setKey = (column, key) => change({ keys: spliced(padded(draft.keys, column, ""), column, 1, key) });
