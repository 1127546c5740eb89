// The grid. Only the rows in sight are drawn, and one input moves to whichever cell is active.

import { cellsIn, textOf } from "./clipboard.js";
import * as sheet from "./draft.js";
import { element, find, letters } from "./elements.js";

const ROW = 26; // In pixels, as in the style sheet.
const [GUTTER, LETTER, NARROWEST, WIDEST] = [48, 7.4, 84, 240];
const [SPARE_ROWS, FEWEST_COLUMNS, ROWS_MEASURED] = [40, 9, 200];
const [frame, heads, cells, input] = ["#grid", "#heads", "#cells", "#cell"].map(find);

// The selection runs from the active cell to its far corner.
export let active = { row: 0, column: 0 };
let corner = active;
// While a cell is edited, the left and right arrows move within its text.
let isEditing = false;
let untouched = "";
let widths = [];
let scrolled = 0;
let drawnRows = [];
// Enter goes back to the column where a run of Tabs began, as in a spreadsheet.
let tabbedFrom = null;
let reading = { header: null, columns: [], messages: [] };
let actions;

export const headerRow = () => reading.header ?? 0;
export const columnRead = (column) => reading.columns.find((each) => each.column === column);
const isTyping = () => input.value !== untouched;
const height = () => sheet.draft.rows.length + SPARE_ROWS;
const range = (first, count) => Array.from({ length: Math.max(count, 0) }, (_, step) => first + step);
const within = (value, count) => Math.max(0, Math.min(value, count - 1));

export function selection() {
  const [top, left] = [Math.min(active.row, corner.row), Math.min(active.column, corner.column)];
  return { top, left, rows: Math.abs(active.row - corner.row) + 1, columns: Math.abs(active.column - corner.column) + 1 };
}

// `given` has `onHead`, for a column's menu, and `onText`, for a whole file that is pasted.
export function start(given) {
  actions = given;
  sheet.events.addEventListener("change", onChange);
  frame.onscroll = () => frame.offsetParent && scrollTo(frame.scrollTop);
  new ResizeObserver(() => scrollTo(scrolled)).observe(frame);
  cells.onmousedown = cells.onmouseover = onMouse;
  Object.assign(input, { onkeydown: onKey, onblur: commit, oncopy: onCopy, oncut: onCopy });
  input.onfocus = () => isEditing || input.select();
  input.onmousedown = (event) => (event.detail > 1 ? (isEditing = true) : pickActive(event));
  document.onpaste = onPaste;
}

export function show(latest) {
  reading = latest;
  draw();
}

export function goTo(row, column, extend = false) {
  commit();
  tabbedFrom = null;
  corner = { row: within(row, height()), column: within(column, widths.length) };
  if (!extend) active = corner;
  load();
  reveal(corner);
}

export const focus = () => input.focus({ preventScroll: true });

export function scrollToHeader() {
  goTo(headerRow(), 0);
  scrollTo(headerRow() * ROW);
}

function onChange() {
  const { rows } = sheet.draft;
  const added = rows.length - drawnRows.length;
  const isHeaderAt = (row) => String(rows[row]) === String(drawnRows[reading.header]);
  if (reading.header !== null && !isHeaderAt(reading.header) && isHeaderAt(reading.header + added)) followRows(added);
  drawnRows = rows;
  draw();
  if (!isTyping()) load();
}

// Stay with the same cells, when so many rows come in above the header.
function followRows(count) {
  if (active.row >= headerRow()) corner = active = { ...active, row: active.row + count };
  reading = { ...reading, header: headerRow() + count, messages: [] };
  scrollTo(scrolled + count * ROW);
}

// A grid that is out of sight cannot scroll, and does so when it is shown.
function scrollTo(top) {
  scrolled = Math.max(top, 0);
  if (frame.scrollTop !== scrolled) frame.scrollTop = scrolled;
  drawRows();
}

export function commit() {
  const text = input.value;
  if (text === untouched) return;
  untouched = text;
  sheet.write(active.row, active.column, [[text]]);
}

function load() {
  input.value = sheet.cellAt(active.row, active.column);
  [untouched, isEditing] = [input.value, false];
  if (document.activeElement === input) input.select();
}

function headText(column) {
  const read = columnRead(column);
  if (!read) return sheet.draft.keys[column] ?? "";
  return `${read.key ?? "unused"}${read.unit ? ` (${read.unit})` : ""} ▾`;
}

function draw() {
  const measured = sheet.draft.rows.slice(headerRow(), headerRow() + ROWS_MEASURED);
  widths = range(0, Math.max(sheet.width() + 1, FEWEST_COLUMNS)).map((column) => {
    const longest = Math.max(headText(column).length + 2, ...measured.map((row) => row[column]?.length ?? 0));
    return Math.round(Math.min(Math.max(LETTER * longest + 26, NARROWEST), WIDEST));
  });
  frame.style.setProperty("--columns", [GUTTER, ...widths].map((width) => `${width}px`).join(" "));
  cells.style.height = `${height() * ROW}px`;
  heads.replaceChildren(element("span"), ...widths.map((_, column) => head(column)));
  drawRows();
}

function head(column) {
  const read = columnRead(column);
  const className = sheet.draft.keys[column] ? "chosen" : read?.key ? "" : "unused";
  const properties = { className, tabIndex: -1, title: read?.reason ?? read?.header ?? "", onclick: () => actions.onHead(column) };
  return element("button", properties, element("b", {}, letters(column)), ` ${headText(column)}`);
}

// The first message on a cell. The column null stands for the row's number.
const messageAt = (row, column) => reading.messages.find((each) => each.row === row && each.column === column);

function drawRows() {
  const first = Math.max(Math.floor(frame.scrollTop / ROW) - 3, 0);
  const count = Math.min(Math.ceil(frame.clientHeight / ROW) + 6, height() - first);
  cells.replaceChildren(...range(first, count).map(rowOf));
  const message = messageAt(active.row, active.column);
  const header = sheet.cellAt(headerRow(), active.column);
  input.ariaLabel = `Cell ${letters(active.column)}${active.row + 1}${header && ", "}${header}`;
  input.ariaInvalid = String(message?.kind === "error");
  input.title = find("#cause").textContent = message?.text ?? "";
  const place = { top: (active.row + 1) * ROW, left: leftOf(active.column), width: widths[active.column] };
  for (const [side, pixels] of Object.entries(place)) input.style[side] = `${pixels}px`;
}

function rowOf(row) {
  const { top, left, rows, columns } = selection();
  const boxes = [null, ...widths.keys()].map((column) => {
    const message = messageAt(row, column);
    const isSelected = column !== null && row >= top && row < top + rows && column >= left && column < left + columns;
    const className = message?.kind ?? (isSelected ? "selected" : columnRead(column)?.key === null ? "unused" : "");
    const text = column === null ? String(row + 1) : sheet.cellAt(row, column);
    const role = column === null ? "rowheader" : "cell";
    return element("span", { className, role, title: message?.text ?? "", place: { row, column: column ?? 0 } }, text);
  });
  const className = row === reading.header ? "header" : row < headerRow() ? "above" : "";
  const line = element("div", { className, role: "row" }, ...boxes);
  line.style.top = `${row * ROW}px`;
  return line;
}

const leftOf = (column) => widths.slice(0, column).reduce((sum, width) => sum + width, GUTTER);

function reveal({ row, column }) {
  const [left, bottom] = [leftOf(column), (row + 2) * ROW];
  frame.scrollLeft = Math.min(Math.max(frame.scrollLeft, left + widths[column] - frame.clientWidth), left - GUTTER);
  scrollTo(Math.min(Math.max(frame.scrollTop, bottom - frame.clientHeight), row * ROW));
}

function onMouse(event) {
  const { place } = event.target;
  const isDrag = event.type === "mouseover";
  if (!place || event.buttons !== 1 || (isDrag && place.row === corner.row && place.column === corner.column)) return;
  event.preventDefault();
  focus();
  goTo(place.row, place.column, event.shiftKey || isDrag);
}

// One click on the active cell picks it whole, as it does any other.
function pickActive(event) {
  if (isEditing || isTyping()) return;
  event.preventDefault();
  focus();
  goTo(active.row, active.column);
}

function moveOf({ key, shiftKey, ctrlKey, metaKey }) {
  const far = ctrlKey || metaKey;
  const { row, column } = shiftKey ? corner : active;
  const page = Math.floor(frame.clientHeight / ROW) - 2;
  const [lastRow, lastColumn] = [sheet.draft.rows.length - 1, sheet.width() - 1];
  const down = {
    ArrowUp: [far ? 0 : row - 1, column],
    ArrowDown: [far ? lastRow : row + 1, column],
    PageUp: [row - page, column],
    PageDown: [row + page, column],
  };
  const across = {
    ArrowLeft: [row, far ? 0 : column - 1],
    ArrowRight: [row, far ? lastColumn : column + 1],
    Home: [far ? 0 : row, 0],
    End: [far ? lastRow : row, lastColumn],
  };
  return down[key] ?? (isEditing ? undefined : across[key]);
}

function onKey(event) {
  const { key, shiftKey, altKey } = event;
  const isUntouched = !isEditing && !isTyping();
  const step = shiftKey ? -1 : 1;
  const move = altKey ? undefined : moveOf(event);
  if (event.isComposing) return;
  if (altKey && key === "ArrowDown") actions.onHead(active.column);
  else if (move) goTo(...move, shiftKey);
  else if (key === "Enter") goTo(active.row + step, tabbedFrom ?? active.column);
  // Past either end of a row, Tab leaves the grid.
  else if (key === "Tab" && widths[active.column + step]) tab(step);
  else if (isUntouched && key === "a" && (event.ctrlKey || event.metaKey)) selectAll();
  else if (key === "Escape") load();
  else if (key === "F2") (isEditing = true), input.setSelectionRange(input.value.length, input.value.length);
  else if (isUntouched && (key === "Delete" || key === "Backspace")) clear();
  else return;
  event.preventDefault();
}

function tab(step) {
  const from = tabbedFrom ?? active.column;
  goTo(active.row, active.column + step);
  tabbedFrom = from;
}

function selectAll() {
  goTo(0, 0);
  corner = { row: Math.max(sheet.draft.rows.length - 1, 0), column: Math.max(sheet.width() - 1, 0) };
  drawRows();
}

// Text that is being typed has the browser's own undo.
export const isBeingTyped = (field) => (field === input ? isTyping() : field.matches("input") && field.value !== field.shown);

function selectedCells(textAt) {
  const { top, left, rows, columns } = selection();
  return range(top, rows).map((row) => range(left, columns).map((column) => textAt(row, column)));
}

function clear() {
  const { top, left } = selection();
  sheet.write(top, left, selectedCells(() => ""));
}

function onCopy(event) {
  if (isEditing || isTyping()) return;
  event.preventDefault();
  event.clipboardData.setData("text/plain", textOf(selectedCells(sheet.cellAt)));
  if (event.type === "cut") clear();
}

function onPaste(event) {
  const text = event.clipboardData.getData("text/plain");
  const block = cellsIn(text);
  const isOneCell = block.length === 1 && block[0].length === 1;
  const isElsewhere = !frame.offsetParent || find("dialog[open]") || (event.target !== input && event.target.matches?.("input"));
  if (!text || isElsewhere || (isOneCell && (isEditing || isTyping()))) return;
  event.preventDefault();
  load();
  const { top, left } = selection();
  if (sheet.isEmpty() && block.length > 1 && !text.includes("\t")) actions.onText(text);
  else sheet.write(top, left, isOneCell ? selectedCells(() => block[0][0]) : block, reading.header);
  focus();
}
