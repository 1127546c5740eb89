// The tab of the sheet: the grid's tools, the menu of a column, and what the reader says.

import * as sheet from "./draft.js";
import { ask, button, capitalised, element, fill, find, letters, offer } from "./elements.js";
import * as grid from "./grid.js";

const USUAL_COLUMNS = ["Equipment", "Required", "Installed", "MTBF (h)", "MTTR (h)", "Cost", "Repairman cost"];
let keys = [];

// `columnKeys` are pairs of a key and its label. `upload` opens a file.
export function start(columnKeys, upload) {
  keys = columnKeys;
  grid.start({ onHead: chooseKey, onText: (text) => upload(new File([text], "pasted.csv")) });
  const tools = {
    "#add-row": ({ top, rows }) => (sheet.addRow(top + rows), grid.goTo(top + rows, 0)),
    "#remove-rows": ({ top, left, rows }) => (sheet.removeRows(top, rows), grid.goTo(top, left)),
    "#add-column": ({ left, columns }) => {
      sheet.addColumn(grid.headerRow(), left + columns);
      grid.goTo(grid.headerRow(), left + columns);
    },
    "#remove-columns": ({ top, left, columns }) => {
      sheet.removeColumns(grid.headerRow(), left, columns);
      grid.goTo(top, left);
    },
    "#usual": () => (sheet.write(0, 0, [USUAL_COLUMNS]), grid.goTo(1, 0)),
  };
  for (const [selector, tool] of Object.entries(tools)) {
    find(selector).onclick = () => (tool(grid.selection()), grid.focus());
  }
  find("#read-as").onclick = () => chooseKey(grid.active.column);
  sheet.events.addEventListener("change", () => (find("#empty").hidden = !sheet.isEmpty()));
}

export function show(reading) {
  grid.show(reading);
  const messages = [...reading.messages];
  if (sheet.draft.skip_incomplete) {
    messages.push({ kind: "note", text: "Rows without failure data are left out.", row: null, keys: [], is_skipping: true });
  }
  fill(find("#messages"), messages, itemOf);
}

function itemOf({ kind, text, row, column, keys: offered, offers_skipping, offers_points, is_skipping }) {
  const item = element("li", { className: kind }, capitalised(text));
  if (row !== null) item.append(button("Go there", () => (grid.focus(), grid.goTo(row, column ?? 0))));
  for (const { column: at, key } of offered) {
    // A word in capitals stands for what the user is to choose.
    const isOpen = /\b(KEY|UNIT|NAME)\b/.test(key);
    const apply = () => (isOpen ? chooseKey(at) : sheet.setKey(at, key));
    item.append(button(`Read ${letters(at)} as${isOpen ? "…" : ` ${key}`}`, apply));
  }
  if (offers_skipping) item.append(button("Leave them out", () => sheet.change({ skip_incomplete: true })));
  if (offers_points) item.append(button("Points are decimal, commas are not", () => sheet.change({ separator: "," })));
  if (is_skipping) item.append(button("Take them back", () => sheet.change({ skip_incomplete: false })));
  return item;
}

function chooseKey(column) {
  const dialog = find("#column-dialog");
  const fields = dialog.querySelector("form").elements;
  const header = sheet.cellAt(grid.headerRow(), column);
  const [, key, unit = ""] = (sheet.draft.keys[column] ?? "").match(/^(.*?)(?: \((.*)\))?$/s);
  const resource = `uses.${header.split(/[([]/)[0].trim().toLowerCase().replace(/\s+/g, "_")}`;
  const choices = new Map([["", "Whatever its header says"], ...keys, [resource, "A resource that can have a limit"]]);
  if (!choices.has(key)) choices.set(key, key);
  dialog.querySelector("h2").textContent = `Column ${letters(column)}${header && ": "}${header}`;
  dialog.querySelector(".hint").textContent = grid.columnRead(column)?.reason?.split(";")[0] ?? "";
  offer(fields.key, [...choices], key);
  fields.unit.value = unit;
  ask(dialog, (given) => {
    const typed = given.get("unit").trim();
    // A unit alone goes with the key that the column has.
    const chosen = given.get("key") || (typed && !key && grid.columnRead(column)?.key) || "";
    sheet.setKey(column, chosen && typed && chosen !== "unused" ? `${chosen} (${typed})` : chosen);
  });
}
