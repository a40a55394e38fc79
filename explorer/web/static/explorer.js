// Sends what the user does to Python, and shows the screen that comes back. No rule is known here.
import { ask } from "./backend.js";
import { fields, keep, keepDraft, kept, restore, restoreDraft } from "./fields.js";
import "./keys.js";
import { fail, present, toast } from "./screen.js";

const PAUSE_IN_TYPING = 150;
const NEED_STORAGE = ["show", "exercise", "desk", "open", "hand_in"];
let queue = Promise.resolve();
let waiting = 0;
let previewTimer;
let isTyped = false;

// Requests go one at a time, since each builds on the work that the one before returns.
function enqueue(job) {
  waiting++;
  document.body.ariaBusy = "true";
  queue = queue.then(async () => {
    try {
      await job();
    } catch (error) {
      (document.querySelector("#screen main") ? toast : fail)(error.message);
    }
    document.body.ariaBusy = --waiting ? "true" : null;
  });
}

async function send(action, sent = fields()) {
  const stored = NEED_STORAGE.includes(action.do) ? { kept: JSON.stringify(kept()) } : {};
  const answer = await ask({ ...sent, work: location.hash.slice(1), ...stored, ...action });
  if (answer.file) return save(answer.file, answer.name);
  if (answer.error) return document.querySelector("#screen main") ? toast(answer.error) : fail(answer.error);
  if (answer.work || answer.target === "screen") {
    const address = answer.work ? `#${answer.work}` : location.pathname + location.search;
    if (answer.is_departure) keepDraft();
    history[answer.is_departure ? "pushState" : "replaceState"](null, "", address);
    document.title = answer.title;
  }
  const isKept = keep(answer.keep ?? {});
  const now = fields();
  present(answer.target, answer.html, () => {
    // What was typed or chosen while the request was under way stays.
    restore(Object.entries(now).filter(([key, value]) => key in sent && value !== sent[key]));
  });
  fitAnswer();
  if (!isKept) toast("This browser keeps nothing for this page. Download your answers before you leave it.");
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
    await send({ do: "read" });
  }
}

function save(blob, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function load(event) {
  enqueue(async () => {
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

function upload(file) {
  const reader = new FileReader();
  reader.onload = () => enqueue(() => send({ do: "file", value: reader.result.split(",")[1] ?? "" }));
  reader.onerror = () => toast("That file cannot be read.");
  // Python refuses a file long before this size, and says so.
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
  enqueue(async () => {
    await sendTyped();
    // Undo, Redo and Hint mean something else by the time that a second click has its turn.
    const current = "relative" in control.dataset ? document.getElementById(control.id) : control;
    if (!current || current.disabled) return;
    return send({ do: current.dataset.do, value: current.dataset.value ?? "", clause, ...(rule && { rule }) });
  });
});

addEventListener("submit", (event) => event.preventDefault());

addEventListener("input", ({ target }) => {
  if (target.type === "file") return upload(target.files[0]);
  if (target.closest("#look")) return enqueue(() => send({ do: "look" }));
  if (!target.closest("#entry, #answer")) return;
  clearTimeout(previewTimer);
  isTyped = target.id === "answer";
  fitAnswer();
  const preview = () => (document.querySelector("#reading") ? send({ do: "preview" }) : sendTyped());
  previewTimer = setTimeout(() => enqueue(preview), PAUSE_IN_TYPING);
});

addEventListener("dragover", (event) => document.querySelector("#entry") && event.preventDefault());
addEventListener("drop", (event) => {
  const [file] = event.dataTransfer.files;
  if (!file || !document.querySelector("#entry")) return;
  event.preventDefault();
  upload(file);
});

addEventListener("popstate", load);
addEventListener("pagehide", keepDraft);
load();
