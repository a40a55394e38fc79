"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const save = document.getElementById("save");
const form = document.getElementById("any");
const store = `sat-calculi review ${location.pathname}`;
const keyOf = ({ student, exercise, seen }) => JSON.stringify([student, exercise, seen]);
const fields = (item) => [item.querySelector(".score"), item.querySelector(".note")];
const scoreOf = (item) => fields(item)[0].value.trim().replace(",", ".");
const find = (data) => all(".item").find((item) => keyOf(item.dataset) === keyOf(data));
let isSaved = true;

function check(item) {
  const score = scoreOf(item);
  const fits = /^(\d+\.?\d*|\.\d+)?$/.test(score) && Number(score) <= Number(item.dataset.points);
  fields(item)[0].setCustomValidity(fits ? "" : `Give a number from 0 to ${item.dataset.points}.`);
  const own = item.closest("#waiting .case");
  own?.classList.toggle("is-set", all(".item", own).every(isSet));
}

function isSet(item) {
  return scoreOf(item) !== "" && fields(item)[0].validity.valid;
}

function showProgress() {
  const waiting = all("#waiting .item");
  const progress = `${waiting.filter(isSet).length} of ${waiting.length} settled.`;
  document.getElementById("progress").textContent = progress + (isSaved ? "" : " Not saved yet.");
}

// A draft outlives a closed tab. It lapses once the file of overrides says something else.
function keepDraft() {
  const changed = all(".item").filter((item) => fields(item).some((each) => each.value !== each.defaultValue));
  const drafts = changed.map((item) => ({
    data: { ...item.dataset },
    values: fields(item).map((each) => [each.defaultValue, each.value]),
  }));
  try {
    localStorage.setItem(store, JSON.stringify(drafts));
  } catch {
    // The page works without storage.
  }
}

function restoreDraft() {
  let drafts = [];
  try {
    drafts = JSON.parse(localStorage.getItem(store)) ?? [];
  } catch {
    return;
  }
  for (const { data, values } of drafts) {
    const item = find(data) ?? (data.added ? add(data) : null);
    fields(item ?? document.createElement("div")).forEach((field, n) => {
      if (field && field.defaultValue === values[n][0] && field.value !== values[n][1]) {
        field.value = values[n][1];
        isSaved = false;
      }
    });
    if (item) check(item);
  }
}

function add(data) {
  const student = [...form.elements.student.options].find((each) => each.value === data.student);
  if (student?.dataset.seen !== data.seen) return null;
  const make = (tag, className, own) => Object.assign(document.createElement(tag), { className, ...own });
  const item = make("div", "item");
  Object.assign(item.dataset, data, { added: "yes" });
  item.append(
    make("span", "who", { textContent: `${data.student}, ${isNaN(data.exercise) ? "" : "exercise "}${data.exercise}` }),
    make("input", "score", { inputMode: "decimal", ariaLabel: `Score of ${data.student}` }),
    `of ${data.points}`,
    make("input", "note", { placeholder: "Comment for the student", ariaLabel: `Comment for ${data.student}` }),
  );
  document.getElementById("added").append(item);
  return item;
}

function changed(item) {
  const own = item.closest(".case");
  for (const other of own?.querySelector(".together:checked") ? all(".item", own) : [item]) {
    fields(other).forEach((field, n) => other === item || (field.value = fields(item)[n].value));
    check(other);
  }
  isSaved = false;
  keepDraft();
  showProgress();
}

function reveal(field) {
  field.closest("details")?.setAttribute("open", "");
  field.focus();
}

// An apostrophe keeps a spreadsheet from running a text as a formula.
const cell = (text) => `"${text.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;

save.addEventListener("click", () => {
  const invalid = document.querySelector(".score:invalid");
  if (invalid) {
    reveal(invalid);
    invalid.reportValidity();
    return;
  }
  const columns = save.dataset.columns.split(",");
  const rows = all(".item")
    .map((item) => ({ ...item.dataset, score: scoreOf(item), comment: fields(item)[1].value.trim() }))
    .filter((row) => row.score || row.comment || row.review)
    .map((row) => columns.map((column) => cell(row[column] ?? "")).join(","));
  const file = new Blob(["\ufeff", [columns.join(","), ...rows, ""].join("\n")], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: save.dataset.name }).click();
  isSaved = true;
  showProgress();
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const [student, exercise] = ["student", "exercise"].map((name) => form.elements[name].selectedOptions[0]);
  const data = { student: student.value, exercise: exercise.value, ...student.dataset, ...exercise.dataset };
  reveal(fields(find(data) ?? add(data))[0]);
});

document.addEventListener("input", ({ target }) => target.closest(".item") && changed(target.closest(".item")));
document.addEventListener("click", ({ target }) => {
  if (target.dataset.set === undefined) return;
  fields(target.closest(".item"))[0].value = target.dataset.set;
  changed(target.closest(".item"));
});

restoreDraft();
showProgress();
