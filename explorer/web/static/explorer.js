// Sends what the user does to Python, and shows the screen that comes back. No rule is known here.
import { ask } from "./backend.js";
import { fields, forgetDrafts, keepDraft, restore, restoreDraft } from "./fields.js";
import { isAllKept, isKept, keep, kept, onLeaving, onOthersWork, setTabStudent, tabStudent } from "./kept.js";
import "./keys.js";
import { fail, present, toast } from "./screen.js";

const PAUSE_IN_TYPING = 150;
const MAY_REACH_A_SHEET = ["show", "exercise", "file"];
const MOST_ATTEMPTS = 4;
let queue = Promise.resolve();
let waiting = 0;
let previewTimer;
let isTyped = false;
let isBehind = false;
// Of the screen that is shown. After Back, the address is ahead of it for a while.
let shown = { work: "", scope: null, draft: "" };
let visit = newVisit();
let typingSince = 0;
let [travels, travelsShown] = [0, 0];

function newVisit() {
  return Math.random().toString(36).slice(2);
}

const report = (cause) => (document.querySelector("#screen main") ? toast : fail)(cause);

// Requests go one at a time, since each builds on the work that the one before returns.
function enqueue(job) {
  waiting++;
  document.body.ariaBusy = "true";
  queue = queue.then(async () => {
    try {
      await job();
    } catch (error) {
      report(error.message);
    }
    document.body.ariaBusy = --waiting ? "true" : null;
  });
}

// Asks again if another tab has stored something meanwhile, so that no answer rests on old work.
async function exchange(request) {
  const scope = MAY_REACH_A_SHEET.includes(request.do) ? "" : shown.scope;
  if (scope === null) return ask(request);
  const own = shown.draft + visit;
  const others = (entries) => JSON.stringify({ ...entries, last: undefined, [own]: undefined });
  for (let attempt = 1; ; attempt++) {
    const before = kept(scope);
    const answer = await ask({ ...request, kept: JSON.stringify(before), tab: tabStudent(), visit });
    if (!answer.keep) return answer;
    const now = kept(scope);
    if (others(now) !== others(before) && attempt < MOST_ATTEMPTS) continue;
    // Keystrokes that came since are still to be read.
    keep(Object.fromEntries(Object.entries(answer.keep).filter(([key, value]) => value || now[key] === before[key])));
    if (answer.tab !== null) setTabStudent(answer.tab);
    if (answer.tab === "" && answer.is_other) forgetDrafts();
    return answer;
  }
}

async function send(action, sent = fields()) {
  const answer = await exchange({ ...sent, work: shown.work, ...action });
  if (answer.file) return save(answer.file, answer.name);
  if (answer.error) return refuse(answer.error);
  if (answer.work || answer.target === "screen") arrive(answer);
  const now = fields();
  present(answer.target, answer.html, () => {
    // What was typed or chosen while the request was under way stays.
    if (!answer.is_other) restore(Object.entries(now).filter(([key, value]) => key in sent && value !== sent[key]));
  });
  // Whoever is still typing must not type into other work.
  if (answer.is_other) document.querySelector("#standing")?.focus();
  fitAnswer();
  warnIfUnkept();
}

function refuse(cause) {
  // It told of an earlier request.
  document.querySelector("#news")?.remove();
  document.querySelector("#student[aria-required]")?.focus();
  report(cause);
}

function arrive(answer) {
  if (travels === travelsShown) {
    const address = answer.work ? `#${answer.work}` : location.pathname + location.search;
    if (answer.is_departure) keepDraft();
    history[answer.is_departure ? "pushState" : "replaceState"](null, "", address);
    document.title = answer.title;
  }
  if (answer.is_other || answer.draft !== shown.draft) [visit, isTyped] = [newVisit(), false];
  shown = answer;
}

function warnIfUnkept() {
  document.body.classList.toggle("unkept", !isAllKept());
}

// At once, since the page may be closed before Python has its turn.
function keepKeystrokes({ name, value }) {
  const key = shown.draft + visit;
  // Of two tabs that type on the same work, the one that began first counts.
  if (!isKept(key)) typingSince = Date.now();
  keep({ [key]: JSON.stringify({ work: shown.work, since: typingSince, [name]: value }) });
  warnIfUnkept();
}

// The field grows, so that each line stays beside its reading.
function fitAnswer() {
  const field = document.querySelector("#answer");
  if (field) field.rows = Math.max(6, field.value.split("\n").length + 1);
}

// What is typed and not yet read must not be lost to a click that leaves the screen.
async function sendTyped() {
  if (isTyped && document.querySelector("#lines")) {
    isTyped = false;
    // It judged another text.
    document.querySelector("#verdict")?.remove();
    document.querySelector("#spoken").replaceChildren();
    await send({ do: "read" });
  }
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function load(event) {
  travels++;
  enqueue(async () => {
    [shown, visit, travelsShown] = [{ work: location.hash.slice(1), scope: null, draft: "" }, newVisit(), travels];
    // A site comes with its first screen, which may be in use already.
    if (event || location.hash || !document.querySelector("#entry")) {
      document.querySelector("#screen").replaceChildren();
      await send({ do: "show" }, {});
    }
    // The reading of a draft can bring fields of its own, such as settings, and they change the reading.
    for (let round = 0; round < 2 && restoreDraft() && document.querySelector("#reading"); round++) {
      await send({ do: "preview" });
    }
    isTyped = document.querySelector("#answer")?.value !== document.querySelector("#answer")?.defaultValue;
    await sendTyped();
  });
}

// The student may have left, so nothing of theirs stays in sight while Python answers.
function reloadSheet() {
  if (shown.scope === null) return;
  document.querySelector("#screen").replaceChildren();
  load(true);
}

// Back from another tab, the student sees what was done there before they go on.
function catchUp() {
  const name = document.querySelector("#student");
  if (!isBehind || document.hidden || shown.scope === null || isTyped || name?.value !== name?.defaultValue) return;
  isBehind = false;
  enqueue(() => send({ do: "show" }, {}));
}

function upload(file) {
  if (!file) return;
  const reader = new FileReader();
  reader.onload = () => enqueue(() => send({ do: "file", value: reader.result.split(",")[1] ?? "" }));
  reader.onerror = () => toast("That file cannot be read.");
  // Python refuses a file of this size, and says so.
  reader.readAsDataURL(file.slice(0, 700_000));
}

async function copyLink() {
  try {
    await navigator.clipboard.writeText(location.href);
    toast("The link is copied. It restores this work.");
  } catch {
    toast("Copy the address of this page. It restores this work.");
  }
}

addEventListener("click", ({ target }) => {
  const control = target.closest("[data-do]");
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (control || !menu.contains(target)) menu.open = false;
  }
  if (target.closest("#copy-link")) enqueue(copyLink);
  if (!control) return;
  const { rule } = fields();
  const clause = control.closest("[data-clause]")?.dataset.clause ?? "";
  const [clickedOn, isOnWork] = [visit, shown.draft && !control.closest("header")];
  enqueue(async () => {
    await sendTyped();
    // The click was meant for work that is no longer shown.
    if (isOnWork && clickedOn !== visit) return;
    // The sheet shows the name and the scores that the download will have.
    if (control.dataset.first) {
      const wasAsked = document.querySelector("#claim");
      await send({ do: control.dataset.first });
      if (document.querySelector("#claim") && !wasAsked) return document.querySelector("#claim").focus();
    }
    // Undo, Redo and Hint mean something else by the time that a second click has its turn.
    const current = "relative" in control.dataset ? document.getElementById(control.id) : control;
    if (!current || current.disabled) return;
    return send({ do: current.dataset.do, value: current.dataset.value ?? "", clause, ...(rule && { rule }) });
  });
});

addEventListener("submit", (event) => event.preventDefault());

addEventListener("input", ({ target }) => {
  if (target.type === "file") {
    upload(target.files[0]);
    // So that the same file can be chosen again.
    target.value = "";
    return;
  }
  if (shown.draft && target.matches("#answer, #step")) keepKeystrokes(target);
  if (target.closest("#look")) return enqueue(() => send({ do: "look" }));
  if (!target.closest("#entry, #answer")) return;
  clearTimeout(previewTimer);
  isTyped = target.id === "answer";
  fitAnswer();
  const preview = () => (document.querySelector("#reading") ? send({ do: "preview" }) : sendTyped());
  previewTimer = setTimeout(() => enqueue(preview), PAUSE_IN_TYPING);
});

addEventListener("dragover", (event) => document.querySelector("[type=file]") && event.preventDefault());
addEventListener("drop", (event) => {
  const [file] = event.dataTransfer.files;
  if (!file || !document.querySelector("[type=file]")) return;
  event.preventDefault();
  upload(file);
});

addEventListener("popstate", load);
addEventListener("pagehide", keepDraft);
addEventListener("pageshow", ({ persisted }) => persisted && reloadSheet());
onLeaving(reloadSheet);
onOthersWork(() => (isBehind = true));
for (const event of ["focus", "visibilitychange"]) addEventListener(event, catchUp);
load();
