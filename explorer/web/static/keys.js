// The keyboard: one Tab stop for each group of buttons with arrows inside it, and shortcuts.
const ARROWS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -Infinity, End: Infinity };

function press(element) {
  element?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
}

function moveWithin(group, from, by) {
  const controls = [...group.querySelectorAll("[data-do]")];
  controls[Math.max(0, Math.min(controls.indexOf(from) + by, controls.length - 1))].focus();
}

function shortcut({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  if (altKey) return null;
  if (!(ctrlKey || metaKey)) return document.querySelector(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
  if (key.toLowerCase() === "z") return document.querySelector(shiftKey ? "#redo" : "#undo");
  return key === "y" ? document.querySelector("#redo") : null;
}

addEventListener("keydown", (event) => {
  const { target, key } = event;
  const group = target.closest("[data-arrows]");
  const menu = document.querySelector(".menu[open]");
  if (key === "Escape" && menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  } else if (key === "Escape" && target.matches("#step")) {
    document.querySelector("#apply").focus();
  } else if (target.matches("textarea") && key === "Enter" && (event.ctrlKey || event.metaKey)) {
    press(target.form.querySelector("[type=submit]"));
  } else if (target.matches("textarea, select, input:not([type=radio]), #standing")) {
    return;
  } else if (group && key in ARROWS && !event.altKey) {
    moveWithin(group, target, ARROWS[key]);
  } else if (target.matches("[role=button]") && (key === "Enter" || key === " ")) {
    press(target);
  } else {
    const control = shortcut(event);
    if (!control) return;
    if (control.matches("input")) control.focus();
    else press(control);
  }
  event.preventDefault();
});

addEventListener("focusin", ({ target }) => {
  for (const control of target.closest("[data-arrows]")?.querySelectorAll("[data-do]") ?? []) {
    control.tabIndex = control === target ? 0 : -1;
  }
});
