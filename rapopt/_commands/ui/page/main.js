// Joins the parts of the page: after each edit, the sheet is read again and rated again.

import * as answers from "./answers.js";
import * as sheet from "./draft.js";
import { ask, capitalised, element, find, findAll, notify, offer } from "./elements.js";
import * as form from "./form.js";
import * as grid from "./grid.js";
import { call, coalesced, download, named } from "./server.js";
import * as sheetTab from "./sheet.js";

const RATED = { standing: "As it stands", solved: "The last solved design", smallest: "With no spares" };
const tabs = findAll("[role=tab]");
let diagramPage = "";
let scrollsToHeader = false;
let ratingsAsked = 0;

function turnTo(tab) {
  const panel = tab.dataset.action ? "answer" : tab.dataset.tab;
  for (const each of tabs) Object.assign(each, { ariaSelected: String(each === tab), tabIndex: each === tab ? 0 : -1 });
  for (const each of findAll("[role=tabpanel]")) each.hidden = each.id !== panel;
  if (tab.dataset.action) answers.turnTo(tab.dataset.tab);
  drawDiagram();
}

function drawDiagram() {
  const frame = find("#diagram iframe");
  if (!find("#diagram").hidden && frame.srcdoc !== diagramPage) frame.srcdoc = diagramPage;
}

const read = coalesced(async () => {
  const { draft } = sheet;
  const reading = await call("GET", "reading");
  if (draft !== sheet.draft || !sheet.isSaved()) return;
  sheetTab.show(reading);
  form.show(reading.form);
  answers.showReading(reading);
  if (scrollsToHeader) grid.scrollToHeader();
  scrollsToHeader = false;
});

async function rate() {
  const asked = ++ratingsAsked;
  const rating = sheet.isEmpty() ? { page: "" } : await call("GET", "rating");
  if (asked !== ratingsAsked || !rating || !sheet.isSaved()) return;
  const parts = rating.of ? [element("b", {}, `${RATED[rating.of]}. `), rating.answer] : [];
  find("#rating").replaceChildren(...(rating.error ? [capitalised(rating.error.split("\n")[0].replace(`${sheet.draft.name}.csv`, "the sheet"))] : parts));
  find("#rating").className = rating.error ? "error" : "";
  diagramPage = rating.page ?? "";
  drawDiagram();
}

const upload = (file) => call("POST", named("upload", file.name), file).then(sheet.open);

function startFiles({ given, examples }) {
  const choices = Object.entries(examples).map(([name, title]) => [name, `${name}: ${title}`]);
  // Plants come before the problems of the literature.
  choices.sort(([, one], [, other]) => other.includes("illustrative") - one.includes("illustrative"));
  offer(find("[name=example]"), [...(given ? [[":given", `${given}, as it is in its file`]] : []), ...choices]);
  find("#new").onclick = () => (sheet.open({ draft: sheet.EMPTY, notices: [] }), grid.focus());
  find("#open").onclick = () =>
    ask(find("#open-dialog"), (fields) => {
      const name = fields.get("example");
      call("GET", name === ":given" ? "given" : named("example", name)).then(sheet.open);
    });
  find("[name=example]").ondblclick = (event) => event.currentTarget.form.requestSubmit();
  find("#upload").onclick = () => find("#file").click();
  find("#file").onchange = ({ target }) => upload(target.files[0]).finally(() => (target.value = ""));
  find("#download").onclick = () =>
    ask(find("#download-dialog"), async (fields) => {
      await sheet.agree();
      await download(`sheet?kind=${encodeURIComponent(fields.get("kind"))}`, sheet.draft.name + fields.get("kind"));
    });
}

function startKeys() {
  for (const [at, tab] of tabs.entries()) {
    tab.onclick = () => turnTo(tab);
    tab.onkeydown = ({ key }) => {
      const next = tabs.at({ ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[key] ?? at);
      if (next !== tab) next.focus(), turnTo(next);
    };
  }
  document.onkeydown = (event) => {
    const step = { z: event.shiftKey ? sheet.redo : sheet.undo, y: sheet.redo }[event.key?.toLowerCase()];
    const isElsewhere = find("dialog[open]") || grid.isBeingTyped(event.target);
    if (step && (event.ctrlKey || event.metaKey) && !isElsewhere) event.preventDefault(), step();
  };
  find("#undo").onclick = sheet.undo;
  find("#redo").onclick = sheet.redo;
  find("#dismiss").onclick = () => notify();
}

function showChange() {
  find("#name").textContent = sheet.draft.name;
  find("#undo").disabled = !sheet.history.undo.length;
  find("#redo").disabled = !sheet.history.redo.length;
  find("#rating").classList.add("outdated");
}

window.onunhandledrejection = (event) => (event.preventDefault(), notify(event.reason.message));
window.onbeforeunload = (event) => {
  grid.commit();
  if (!sheet.isSaved()) event.preventDefault();
};
turnTo(tabs[0]);
const start = await call("GET", "start");
sheetTab.start(start.keys, upload);
form.start();
answers.start(() => sheet.agree().then(rate));
startFiles(start);
startKeys();
sheet.events.addEventListener("change", showChange);
sheet.events.addEventListener("open", () => ((scrollsToHeader = true), turnTo(tabs[0])));
sheet.events.addEventListener("saved", () => (read(), rate(), answers.refresh()));
sheet.begin(start);
window.onfocus = sheet.agree;
notify(...start.notices);
grid.focus();
