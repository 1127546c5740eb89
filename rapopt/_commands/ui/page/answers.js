// The tabs of the commands: start one, follow it, stop it, and show its report.

import * as sheet from "./draft.js";
import { ask, button, capitalised, element, fill, find, findAll, offer } from "./elements.js";
import * as form from "./form.js";
import { call, coalesced, download, named } from "./server.js";

const MILLISECONDS_A_LOOK = 300;
const order = find("#order");
const report = find("#answer iframe");
const tabOf = (name) => find(`[data-tab=${name}]`);

let command = "solve";
let status = { job: null, errors: {}, answers: {}, concepts: [] };
let stands = false;
// The frontier's point that was picked, counted from 0, and the answer that it belongs to.
let picked = null;
let hasChosenDesign = false;
let nextLook;
let onFinish;

export function start(afterEachJob) {
  onFinish = afterEachJob;
  order.onsubmit = (event) => (event.preventDefault(), run());
  order.elements.design.onchange = () => (hasChosenDesign = true);
  report.onload = watchPicks;
  find("#stop").onclick = ({ detail: clicks }) => clicks < 2 && call("POST", "stop").then(refresh);
  find("#keep").onclick = keepConcept;
  for (const link of findAll("[data-suffix]")) {
    const { suffix } = link.dataset;
    link.onclick = () => download(`answer/${command}?suffix=${suffix}`, `${sheet.draft.name} ${command}${suffix}`);
  }
}

export function turnTo(name) {
  command = name;
  draw();
}

export function showReading(reading) {
  stands = reading.stands;
  const resources = reading.form?.limits.map((limit) => limit.resource) ?? [];
  offer(order.elements.resource, [...new Set(["cost", ...resources])].map((name) => [name, name]));
  draw();
}

export const refresh = coalesced(async () => {
  const wasRunning = status.job;
  status = await call("GET", "status");
  clearTimeout(nextLook);
  if (status.job) nextLook = setTimeout(refresh, MILLISECONDS_A_LOOK);
  else if (wasRunning) onFinish();
  draw();
});

async function run() {
  // A field that the command lacks is disabled, and so is left out.
  const given = { ...Object.fromEntries(new FormData(order)), command };
  if (given.design === "point") given.design = picked.point;
  if (given.precision) given.precision /= 100;
  await form.settled();
  await sheet.agree();
  await call("POST", "run", given);
  status.job = { command: given.command, seconds: 0, text: "" };
  refresh();
}

function designName(design) {
  if (typeof design === "number") return `Design ${design + 1} of the frontier`;
  return { standing: "The plant as it stands", best: "The best design", smallest: "The design with no spares" }[design];
}

function draw() {
  const answer = status.answers[command];
  const { action, about } = tabOf(command).dataset;
  for (const tab of findAll("[data-action]")) {
    tab.classList.toggle("outdated", Boolean(status.answers[tab.dataset.tab]?.is_outdated));
  }
  for (const label of findAll("[data-for]")) label.hidden = label.control.disabled = !label.dataset.for.includes(command);
  Object.assign(find("#run"), { textContent: action, ariaDisabled: String(Boolean(status.job)) });
  find("#failure").textContent = capitalised(status.errors[command] ?? "");
  find("#outdated").hidden = !answer?.is_outdated;
  find("#stopped").hidden = !answer?.was_stopped;
  find("#downloads").hidden = report.hidden = !answer;
  report.classList.toggle("outdated", Boolean(answer?.is_outdated));
  const address = answer && `answer/${command}?run=${answer.folder}`;
  // Unlike setting src, this adds nothing to the browser's history.
  if (answer && report.shows !== address) report.contentWindow.location.replace(new URL((report.shows = address), location));
  const { frontier } = status.answers;
  if (picked?.folder !== frontier?.folder || frontier?.is_outdated) picked = null;
  find("#about").textContent = answer ? remarkOn(answer) : about;
  find("#about").hidden = !find("#about").textContent;
  drawDesigns();
  drawJob();
  fill(find("#concepts"), status.concepts, conceptItem);
}

function remarkOn({ design, is_outdated }) {
  if (command !== "frontier" || is_outdated) return design === null ? "" : `${designName(design)}:`;
  if (!picked) return "Click a point, or tab to the plot and use the arrow keys, to study that design.";
  return `${designName(picked.point)} is picked for Rate, How sure and Simulate.`;
}

function drawDesigns() {
  const select = order.elements.design;
  const choices = [stands ? "standing" : "smallest", "best"].map((name) => [name, designName(name)]);
  if (picked) choices.push(["point", designName(picked.point)]);
  // Rate goes with the line below the page, and the others with the last solve.
  const usual = !status.answers.solve || (stands && command === "evaluate") ? choices[0][0] : "best";
  offer(select, choices, hasChosenDesign ? select.value : picked ? "point" : usual);
}

function drawJob() {
  const { job } = status;
  find("#job").hidden = !job;
  if (!job) return;
  const text = job.text || `${job.seconds.toFixed(0)} s`;
  find("#job-text").textContent = `${tabOf(job.command).textContent}: ${text}`;
  find("#stop").textContent = job.is_stopping ? "Stop without a result" : "Stop";
  if (job.share) find("progress").value = job.share;
  else find("progress").removeAttribute("value");
}

// A frontier's report has a radio button for each point, and runs no script of its own.
function watchPicks() {
  const points = [...report.contentDocument.querySelectorAll("input[name=point]")];
  points.forEach((radio, point) => {
    if (point === picked?.point) radio.checked = true;
    radio.addEventListener("click", () => {
      [picked, hasChosenDesign] = [{ point, folder: status.answers.frontier.folder }, false];
      draw();
    });
  });
}

function keepConcept() {
  const dialog = find("#keep-dialog");
  dialog.querySelector("input").value = "";
  ask(dialog, async (given) => {
    await form.settled();
    await sheet.agree();
    await call("PUT", named("concept", given.get("name")));
    refresh();
  });
}

function conceptItem(name) {
  const open = () => call("GET", named("concept", name)).then(sheet.open);
  const remove = () => confirm(`Remove the concept ${name}?`) && call("DELETE", named("concept", name)).then(refresh);
  return element("li", {}, element("span", {}, name), button("Open", open, `Open ${name}`), button("×", remove, `Remove ${name}`));
}
