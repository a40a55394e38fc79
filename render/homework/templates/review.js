"use strict";
// A field only shows an entry. What counts is kept under the student and the stamp of the work.
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const one = (id) => document.getElementById(id);
const data = JSON.parse(one("data").textContent);
const [students, exercises, lastRead] = [data.students, data.exercises, data.read].map((pairs) => new Map(pairs));
const isSame = (first, second) => JSON.stringify(first) === JSON.stringify(second);
const fields = (item) => [item.querySelector(".score"), item.querySelector(".note")];
const keyOf = ({ student, seen }) => JSON.stringify([student, seen]);
const byTarget = new Map(all(".item").map((item) => [JSON.stringify([item.dataset.student, item.dataset.exercise]), item]));
const itemFor = (target) => byTarget.get(JSON.stringify(target));
const visible = (root) => all(".item:not([hidden])", root);

// Storage. Each entry has a key of its own, so that two tabs do not write over each other.
const STORE = `sat-calculi review ${location.pathname}`;
const unstored = new Map();

function stored(key) {
  try {
    return unstored.has(key) ? unstored.get(key) : JSON.parse(localStorage.getItem(`${STORE} ${key}`));
  } catch {
    return null;
  }
}

function store(key, value) {
  try {
    if (value === null) localStorage.removeItem(`${STORE} ${key}`);
    else localStorage.setItem(`${STORE} ${key}`, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
}

function draftKeys() {
  try {
    const own = Object.keys(localStorage).filter((key) => key.startsWith(`${STORE} [`));
    return own.map((key) => key.slice(STORE.length + 1));
  } catch {
    return [];
  }
}

// Entries. A draft has the values, those that the page had when it was typed, and how far it has come.
const baseOf = (item) => fields(item).map((field) => field.defaultValue);
const tidy = ([score, comment]) => [score.trim().replace(",", "."), comment.trim().replace(/\s+/g, " ")];
const asGraded = ([score, comment]) => [score && String(Number(score)), comment];
const isGraded = (item, values) => isSame(asGraded(tidy(values)), asGraded(baseOf(item)));

// A draft was in a download, and the class has been graded since without it.
const isUnread = (item) => draftOf(item)?.isSaved && draftOf(item).savedFrom < data.built && isChanged(item);

const wasRead = (draft) => draft.isSaved && draft.savedAt <= lastRead.get(stored("browser"));

// A saved draft lapses once a run has read it, or the file of overrides says something else.
function draftOf(item) {
  const draft = stored(keyOf(item.dataset));
  const hasLapsed = draft?.isSaved && (wasRead(draft) || !isSame(draft.base, baseOf(item)));
  return hasLapsed ? null : draft;
}

const valuesOf = (item) => draftOf(item)?.values ?? baseOf(item);
const scoreOf = (item) => tidy(valuesOf(item))[0];
const isChanged = (item) => !isGraded(item, valuesOf(item));
const isValid = (item) => /^(\d+\.?\d*|\.\d+)?$/.test(scoreOf(item)) && Number(scoreOf(item)) <= Number(item.dataset.points);
const isSet = (item) => scoreOf(item) !== "" && isValid(item);

// Going back to the page's own values needs a row too, if other values were saved before.
const needsRow = (item) => isChanged(item) || Boolean(draftOf(item)?.wasSaved);
const isUnsaved = (item) => needsRow(item) && !draftOf(item).isSaved;

function enter(item, values) {
  const [old, { exercise }] = [draftOf(item), item.dataset];
  const { heading } = exercises.get(exercise);
  store(keyOf(item.dataset), { values, base: baseOf(item), exercise, heading, wasSaved: old?.isSaved || old?.wasSaved });
}

function change(item, values) {
  const part = item.closest(".part");
  for (const each of part?.querySelector(".together:checked") ? visible(part) : [item]) enter(each, values);
  show();
}

function add(student, exercise) {
  const found = itemFor([student, exercise]);
  if (found) return found;
  const make = (tag, className, own) => Object.assign(document.createElement(tag), { className, ...own });
  const [item, { points }] = [make("div", "item"), exercises.get(exercise)];
  const what = `${student}, ${isNaN(exercise) ? "" : "exercise "}${exercise}`;
  Object.assign(item.dataset, { student, exercise, points, seen: seenOf(student, exercise) });
  item.append(
    make("span", "who", { textContent: what }),
    make("input", "score", { autocomplete: "off", inputMode: "decimal", ariaLabel: `Score of ${what}` }),
    `of ${points}`,
    make("input", "note", { autocomplete: "off", placeholder: "Comment for the student", ariaLabel: `Comment for ${what}` }),
    make("span", "caution"),
  );
  one("added").append(item);
  byTarget.set(JSON.stringify([student, exercise]), item);
  return item;
}

function seenOf(student, exercise) {
  return students.has(student) && exercises.has(exercise) ? students.get(student).files + exercises.get(exercise).stamp : null;
}

// Version 1 kept all drafts under one key, and knew them by the files alone.
function adoptOldDrafts() {
  try {
    for (const { data: old, values } of JSON.parse(localStorage.getItem(STORE)) ?? []) {
      const isSameWork = students.get(old.student)?.files === old.seen && exercises.get(old.exercise)?.points === old.points;
      const draft = { values: values.map((each) => each[1]), exercise: old.exercise };
      const item = isSameWork && add(old.student, old.exercise);
      if (!item) store(keyOf({ student: old.student, seen: `${old.seen}/${old.exercise}` }), draft);
      else if (isSame(baseOf(item), values.map((each) => each[0]))) enter(item, draft.values);
    }
    localStorage.removeItem(STORE);
  } catch {
    // The page works without storage.
  }
}

// The parts of `seen`, as in stamps.py.
function stampOf(seen) {
  const [files, , name, content, points, ...title] = seen.split("/");
  return { name, title: title.join("/"), work: JSON.stringify([files, content, points, title]) };
}

// A draft follows its exercise through the sheet, as a saved row does.
function moveDrafts() {
  for (const key of isOutdated() ? [] : draftKeys()) {
    const [[student, seen], draft] = [JSON.parse(key), stored(key)];
    if (!draft || !students.has(student) || seen === seenOf(student, draft.exercise)) continue;
    const [old, now] = [stampOf(seen), (exercise) => stampOf(seenOf(student, exercise))];
    const alike = [...exercises.keys()].filter((each) => now(each).work === old.work);
    const [exercise, rival] = alike.length > 1 ? alike.filter((each) => now(each).name === old.name) : alike;
    const moved = exercise && !rival && keyOf({ student, seen: seenOf(student, exercise) });
    if (moved && !stored(moved)) {
      store(moved, { ...draft, exercise, heading: exercises.get(exercise).heading });
      store(key, null);
    }
  }
}

// What was saved for another sheet was that week's business.
function isInNoFile(student, seen, draft) {
  if (!draft.isSaved) return true;
  const hasRow = data.rows.some(({ cells }) => cells.student === student && cells.seen === seen);
  return !hasRow && stampOf(seen).title === data.title;
}

// Gives each draft its fields, or else lists it.
function placeDrafts() {
  const orphans = [];
  for (const key of draftKeys()) {
    const [[student, seen], draft] = [JSON.parse(key), stored(key)];
    if (!draft || wasRead(draft)) continue;
    if (seen === seenOf(student, draft.exercise)) {
      add(student, draft.exercise);
    } else if (draft.values.join("") && isInNoFile(student, seen, draft)) {
      const heading = draft.heading ?? `${isNaN(draft.exercise) ? "" : "exercise "}${draft.exercise}`;
      const { title } = stampOf(seen);
      orphans.push([key, `${title && title !== data.title ? `${title}, ` : ""}${student}, ${heading}: ${draft.values.join(" ")}`]);
    }
  }
  const lines = orphans.map(([, textContent]) => Object.assign(document.createElement("li"), { textContent }));
  one("orphans").querySelector("ul").replaceChildren(...lines);
  one("orphans").hidden = !orphans.length || isOutdated();
  one("forget").onclick = () => {
    for (const [key] of orphans) store(key, null);
    placeDrafts();
  };
}

const isOutdated = () => stored("built") > data.built;

// Narrowing. It stands in the address, so that a tutor can be sent to their share.
const only = (what) => one(`only-${what}`).value;
const isNarrowed = () => Boolean(only("exercise") || only("group"));

function isInView([student, exercise]) {
  return ["", exercise].includes(only("exercise")) && ["", ...students.get(student).groups].includes(only("group"));
}

function fileName() {
  const words = [only("exercise") && (isNaN(only("exercise")) ? "totals" : `ex${only("exercise")}`), only("group")];
  const suffix = words.filter(Boolean).join("-").replace(/[^\p{L}\p{N}-]+/gu, "_");
  return isNarrowed() ? `${data.stem}-${suffix}.csv` : data.file;
}

const SAVED_AS = one("file").textContent;

function narrow() {
  const chosen = new URLSearchParams(location.hash.slice(1));
  for (const what of ["exercise", "group"]) {
    const select = one(`only-${what}`);
    select.value = [...select.options].some(({ value }) => value === chosen.get(what)) ? chosen.get(what) : "";
  }
  for (const item of all(".item")) item.hidden = !isInView([item.dataset.student, item.dataset.exercise]);
  for (const each of all(".part, .case, details, .others")) each.hidden = !visible(each).length;
  for (const each of all("details")) each.querySelector(".count").textContent = visible(each).length;
  one("count").textContent = visible(one("waiting")).length;
  one("file").textContent = isNarrowed() ? fileName() : SAVED_AS;
  one("option").textContent = isNarrowed() ? "Add --overrides for this file and for each other tutor's." : "";
}

function chooseView(exercise, group) {
  location.replace(`#${new URLSearchParams(Object.entries({ exercise, group }).filter(([, value]) => value))}`);
  refresh();
}

function showTogether(box) {
  const own = visible(box.closest(".part"));
  const isWanted = own.length && (stored(`together ${keyOf(own[0].dataset)}`) ?? box.defaultChecked);
  box.checked = Boolean(isWanted) && own.every((item) => isSame(valuesOf(item), valuesOf(own[0])));
  box.closest("p").hidden = own.length < 2;
}

function showCautions(items) {
  const set = items.filter(isSet);
  const totals = new Map(set.filter((item) => isNaN(item.dataset.exercise)).map((item) => [item.dataset.student, scoreOf(item)]));
  const scored = new Set(set.filter((item) => !isNaN(item.dataset.exercise)).map((item) => item.dataset.student));
  for (const item of items) {
    const { student, exercise } = item.dataset;
    const onTotal = scored.has(student) ? "This total counts in place of the scores that you set for single exercises." : "";
    const onExercise = `The total of ${totals.get(student)} that you set counts, whatever this score is. Empty the total to have the scores added.`;
    const cautions = [
      fields(item)[0].validationMessage,
      isUnread(item) && "The last run did not read this entry.",
      totals.has(student) && (isNaN(exercise) ? onTotal : onExercise),
    ];
    item.querySelector(".caution").textContent = cautions.filter(Boolean).join(" ");
  }
  return totals;
}

function savingState(items) {
  if (!items.every(isValid)) return "Not saved yet: a score is out of range.";
  if (items.some(isUnsaved)) return "Not saved yet.";
  if (items.some(isUnread)) return "The last run did not read all that you saved. Save again, and grade with that file.";
  if (items.some(isChanged)) return "Saved as a download; grade again with that file.";
  return data.applied ? `The last run applied ${data.applied} of your entries.` : "";
}

function show() {
  const items = all(".item");
  for (const item of items) {
    const [values, own] = [valuesOf(item), fields(item)];
    own.forEach((field, n) => field.value === values[n] || (field.value = values[n]));
    own[0].setCustomValidity(isValid(item) ? "" : `Give a number from 0 to ${item.dataset.points}.`);
  }
  all(".together").forEach(showTogether);
  const totals = showCautions(items);
  const isSettled = (item) => isSet(item) || totals.has(item.dataset.student);
  for (const each of all("#waiting .case")) each.classList.toggle("is-set", visible(each).every(isSettled));
  const waiting = visible(one("waiting"));
  one("progress").textContent = `${waiting.filter(isSettled).length} of ${waiting.length} settled. ${savingState(items)}`.trim();
  one("outdated").hidden = !isOutdated();
}

function refresh() {
  moveDrafts();
  placeDrafts();
  narrow();
  show();
}

function reveal(item, field) {
  if (item.hidden) chooseView("", "");
  item.closest("details")?.setAttribute("open", "");
  field.focus();
  field.select();
}

// By it, a row replaces what this browser has saved earlier, in whichever file. override_file.py reads it.
function savedCell(score, comment) {
  const checksum = [...comment].reduce((sum, each, n) => sum + (n + 1) * each.codePointAt(0), 0) % 1_000_000;
  return [`r${data.run}`, stored("saved"), stored("browser"), score, checksum].join("-");
}

// Saving. A row that was not changed here goes back as it came, with the instructor's own columns.
function rowsToSave() {
  const changed = all(".item").filter(needsRow);
  const [replaced, rows] = [new Set(), data.rows.map((row) => ({ ...row, items: row.targets.map(itemFor) }))];
  const entered = changed.map((item) => {
    const [score, comment] = tidy(valuesOf(item));
    const older = rows.filter((row) => row.items.includes(item));
    // A score that is held back stays in the file: it counts again for the work that it was made for.
    const gone = older.filter((row) => !(row.isHeld && row.cells.score));
    for (const row of gone) if (row.targets.length === 1) replaced.add(row);
    const replaces = [...new Set(gone.flatMap((row) => row.versions))].join(" ");
    return { cells: { ...item.dataset, score, comment, replaces, saved: savedCell(score, comment) }, own: older.flatMap((row) => row.own) };
  });
  const kept = rows.filter((row) => !replaced.has(row) && (!isNarrowed() || row.targets.some(isInView)));
  const hasRow = (item) => needsRow(item) || kept.some((row) => row.items.includes(item));
  const blank = visible(one("waiting")).filter((item) => !hasRow(item));
  return [...kept, ...entered, ...blank.map((item) => ({ cells: item.dataset, own: [] }))];
}

// An apostrophe keeps a spreadsheet from running a text as a formula.
const quoted = (text = "") => `"${text.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;

function save() {
  const invalid = all(".item").find((item) => !isValid(item));
  if (invalid) {
    reveal(invalid, fields(invalid)[0]);
    return fields(invalid)[0].reportValidity();
  }
  store("saved", Math.max(Date.now(), stored("saved") + 1));
  store("browser", stored("browser") ?? Math.random().toString(36).slice(2, 10));
  const rows = rowsToSave();
  const headings = [...new Set(rows.flatMap((row) => row.own.map(([heading]) => heading)))];
  const cellsOf = ({ cells, own }) => [...data.columns.map((key) => cells[key]), ...headings.map((key) => new Map(own).get(key))];
  const header = [...data.columns, ...headings.map((each) => quoted(each))].join(",");
  const lines = new Set(rows.map((row) => cellsOf(row).map((each) => quoted(each)).join(",")));
  const file = new Blob(["\ufeff", [header, ...lines, ""].join("\n")], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: fileName() }).click();
  const saved = { isSaved: true, savedFrom: data.built, savedAt: stored("saved") };
  for (const item of all(".item").filter(draftOf)) store(keyOf(item.dataset), { ...draftOf(item), base: baseOf(item), ...saved });
  show();
}

one("save").addEventListener("click", save);

one("any").addEventListener("submit", (event) => {
  event.preventDefault();
  const [student, exercise] = ["student", "exercise"].map((name) => event.target.elements[name].value);
  const [item, { team }] = [add(student, exercise), students.get(student)];
  for (const [partner, own] of students) if (team && own.team === team) add(partner, exercise);
  refresh();
  reveal(item, fields(item)[0]);
});

addEventListener("input", ({ target }) => {
  const item = target.closest(".item");
  if (item) change(item, valuesOf(item).map((value, n) => (fields(item)[n] === target ? target.value : value)));
  if (target.closest(".bar")) chooseView(only("exercise"), only("group"));
  if (!target.matches(".together")) return;
  const own = visible(target.closest(".part"));
  store(`together ${keyOf(own[0].dataset)}`, target.checked);
  const first = own.find((each) => valuesOf(each).join(""));
  if (target.checked && first) change(first, valuesOf(first));
});

addEventListener("click", ({ target }) => {
  const item = target.closest(".item");
  if (target.dataset.set !== undefined) change(item, [target.dataset.set, valuesOf(item)[1] || (target.dataset.note ?? "")]);
});

addEventListener("keydown", (event) => {
  const item = event.target.closest(".item");
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    save();
  } else if (event.key === "Enter" && item && event.target.matches("input")) {
    if (!isValid(item)) return fields(item)[0].reportValidity();
    const shown = visible().filter((each) => !each.closest("details:not([open])"));
    const next = shown.slice(shown.indexOf(item) + 1).find((each) => !isSet(each));
    if (next) reveal(next, fields(next)[0]);
    else one("save").focus();
    event.preventDefault();
  }
});

if (!isOutdated()) store("built", data.built);
adoptOldDrafts();
for (const event of ["pageshow", "storage", "hashchange"]) addEventListener(event, refresh);
refresh();
