// Small helpers for the page. Text is only ever set as text, so a name cannot become markup.

export const find = (selector) => document.querySelector(selector);
export const findAll = (selector) => [...document.querySelectorAll(selector)];

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (text, onclick, ariaLabel = null) =>
  element("button", { type: "button", onclick, ariaLabel }, text);

// Replace a list's items only if their data has changed, so that the keyboard's focus stays.
export function fill(parent, data, itemOf) {
  const text = JSON.stringify(data);
  if (parent.shows !== text) parent.replaceChildren(...data.map(itemOf));
  parent.shows = text;
}

// `choices` are pairs of a value and a label.
export function offer(select, choices, wanted = select.value) {
  fill(select, choices, ([value, label]) => element("option", { value }, label));
  select.value = choices.some(([value]) => value === wanted) ? wanted : choices[0]?.[0];
}

export function notify(...sentences) {
  find("#notice-text").textContent = sentences.map(capitalised).join("\n");
  find("#notice").hidden = !sentences.length;
}

// A file's name keeps its letters.
export const capitalised = (text) => text.replace(/^[a-z](?=[a-z]*\s)/, (first) => first.toUpperCase());

// Show a dialog, and give `apply` its fields unless it is cancelled.
export function ask(dialog, apply) {
  const form = dialog.querySelector("form");
  form.onsubmit = () => apply(new FormData(form));
  dialog.querySelector("[data-cancel]").onclick = () => dialog.close();
  dialog.showModal();
}

// A column's letters: A for 0, Z for 25, AA for 26.
export const letters = (column) =>
  (column < 26 ? "" : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
