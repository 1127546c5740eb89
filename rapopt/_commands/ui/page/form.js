// The form of the question. The server turns each change of a field into an edit of the sheet.

import * as sheet from "./draft.js";
import { ask, button, capitalised, element, fill, find, findAll, offer } from "./elements.js";
import * as grid from "./grid.js";
import { call } from "./server.js";

const OBJECTIVES = { availability: "Least downtime", "total-cost": "Least total cost" };
const COUNTS = ["k", "copies", "copies_needed"];
let form = null;
let changes = Promise.resolve();

export function start() {
  for (const field of findAll("[data-setting]")) {
    field.onchange = () => enter(field, { setting: field.dataset.setting });
  }
  find("#add-train").onclick = () => editTrain(null, { name: "", members: [] });
}

// Each change starts from the draft that the one before it made.
function send(change) {
  const apply = async () => {
    const { draft } = sheet;
    const next = await call("POST", "form", { draft, ...change });
    if (draft !== sheet.draft) return apply();
    sheet.change(next);
  };
  return (changes = changes.then(apply, apply));
}

function enter(field, change) {
  field.shown = field.value;
  send({ ...change, value: field.value });
}

export const settled = () => changes.catch(() => {});

export function show(latest) {
  form = latest;
  find("#form").hidden = !form;
  find("#no-form").hidden = Boolean(form);
  if (!form) return;
  const labelled = (name) => [name, OBJECTIVES[name] ?? `Least ${name} for a target`];
  offer(find("[data-setting=objective]"), form.objectives.map(labelled), form.settings.objective);
  for (const field of findAll("[data-setting]")) {
    const value = form.settings[field.dataset.setting];
    (field.closest("label") ?? field).hidden = value === undefined;
    setValue(field, value ?? "");
  }
  find("#time-unit").textContent = form.time_unit.slice(0, -1);
  fill(find("#limits"), form.limits.map(({ value, ...field }) => field), limitField);
  findAll("#limits input").forEach((field, at) => setValue(field, form.limits[at].value));
  find("#no-limits").hidden = form.limits.length > 0;
  fill(find("#trains"), form.trains, trainItem);
  find("#add-train").disabled = !form.names;
}

// What the user is typing stays until they have finished.
function setValue(field, value) {
  if (!(field === document.activeElement && grid.isBeingTyped(field))) field.value = value;
  field.shown = value;
}

function limitField({ column, resource, unit }) {
  const name = resource === "cost" ? "Budget" : capitalised(`${resource.replaceAll("_", " ")} `).trim();
  const field = element("input", { placeholder: "none", onchange: () => enter(field, { limit: column }) });
  return element("label", {}, unit ? `${name} (${unit})` : name, field);
}

function trainItem({ cells: [name, ...rest], keys }) {
  const edit = Object.assign(button("Edit", () => editTrain(name, keys), `Edit ${name}`), { disabled: !keys });
  const text = element("span", {}, element("b", {}, name), ` ${keys ? needsOf(keys) : rest.join(", ")}`);
  return element("li", {}, text, edit, button("×", () => send({ replaced: name }), `Remove ${name}`));
}

function needsOf({ k, members, copies, copies_needed }) {
  const ofCopies = copies > 1 ? `${copies_needed} of ${copies} copies, each with ` : "";
  return `needs ${ofCopies}${k ?? "all"} of ${members.join(", ")}`;
}

function editTrain(replaced, train, fault = "") {
  const dialog = find("#train-dialog");
  const fields = dialog.querySelector("form").elements;
  const box = (name) => element("input", { type: "checkbox", name: "member", value: name, checked: train.members.includes(name) });
  const others = form.names.filter((name) => name !== replaced);
  find("#members").replaceChildren(...others.map((name) => element("label", {}, box(name), name)));
  dialog.querySelector(".error").textContent = capitalised(fault);
  for (const key of ["name", ...COUNTS]) fields[key].value = train[key] ?? "";
  ask(dialog, (given) => {
    const counts = Object.fromEntries(COUNTS.map((key) => [key, Number(given.get(key)) || null]));
    const edited = { name: given.get("name"), members: given.getAll("member"), ...counts };
    send({ replaced, train: edited }).catch((error) => editTrain(replaced, edited, error.message));
  });
}
