const rows = [...document.querySelectorAll("tbody")];
const frames = document.querySelectorAll("template");
const slider = document.querySelector("input");
const last = Number(slider.max);
let current = 0;

const keys = {
  ArrowLeft: () => current - 1,
  ArrowUp: () => current - 1,
  PageUp: () => current - 1,
  ArrowRight: () => current + 1,
  ArrowDown: () => current + 1,
  PageDown: () => current + 1,
  Home: () => 0,
  End: () => last,
};

function show(index) {
  current = Math.max(0, Math.min(index, last));
  rows.forEach((row, other) => {
    row.classList.toggle("ahead", other > current);
    row.ariaCurrent = other === current ? "step" : null;
  });
  const row = rows[current];
  const frame = frames[row ? row.dataset.figure : current];
  if (frame) document.querySelector("figure").replaceChildren(frame.content.cloneNode(true));
  slider.value = current;
  document.querySelector("[role=status]").textContent = row?.textContent ?? document.querySelector("figure svg").ariaLabel;
  if (!row) return;
  const footer = document.querySelector("footer");
  footer.classList.toggle("ahead", current < last);
  if (current === last) footer.scrollIntoView({ block: "nearest" });
  row.scrollIntoView({ block: "nearest" });
}

addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(keys[event.key]());
});
for (const button of document.querySelectorAll("button")) {
  button.addEventListener("click", () => show(keys[button.dataset.key]()));
}
rows.forEach((row, index) => row.addEventListener("click", () => show(index)));
slider.addEventListener("input", () => show(slider.valueAsNumber));
document.querySelector("nav").hidden = false;
show(0);
