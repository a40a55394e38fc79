// Puts a new screen in the place of the old, keeping the focus and what was scrolled or unfolded.
const TOAST_TIME = 7000;
let toastTimer;

export function toast(text) {
  const element = document.querySelector("#toast");
  element.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.replaceChildren(), TOAST_TIME);
}

// In place of a screen, where there is none to stay.
export function fail(text) {
  const notice = Object.assign(document.createElement("p"), { className: "notice wrong", role: "alert" });
  const link = Object.assign(document.createElement("a"), { href: location.pathname, textContent: "To the first page" });
  notice.append(text, " ", link);
  document.querySelector("#screen").replaceChildren(notice);
}

function paint(own) {
  for (const [meaning, name] of Object.entries({ decision: "blue", conflict: "red", model: "green" })) {
    const { style } = document.documentElement;
    style.setProperty(`--${name}`, own[meaning] ? `#${own[meaning]}` : "");
    style.setProperty(`--light-${name}`, own[meaning] ? `color-mix(in srgb, #${own[meaning]} 14%, white)` : "");
  }
}

export function present(target, html, restoreFields) {
  const container = document.getElementById(target);
  const focused = document.activeElement;
  const hadFocus = container.contains(focused);
  const caret = focused.selectionStart;
  const kept = [...container.querySelectorAll("[data-keep]")].map((old) => [old.id, old.scrollTop, old.scrollLeft, old.open]);
  const canvas = container.querySelector("#canvas");
  const scrolled = canvas && [canvas.scrollLeft, canvas.scrollTop];
  const kind = container.querySelector("main")?.className;

  container.innerHTML = html;
  restoreFields();
  if (target === "screen") paint(JSON.parse(container.querySelector("[data-colours]")?.dataset.colours ?? "{}"));
  document.querySelector("#toast").replaceChildren();
  // The content security policy allows no style attribute in the markup.
  for (const svg of container.querySelectorAll(".canvas > svg")) {
    svg.style.setProperty("--width", svg.viewBox.baseVal.width);
    svg.style.setProperty("--height", svg.viewBox.baseVal.height);
  }
  for (const [id, scrollTop, scrollLeft, open] of kept) {
    Object.assign(document.getElementById(id) ?? {}, { open, scrollTop, scrollLeft });
  }
  for (const group of container.querySelectorAll("[data-arrows]")) {
    const stop = group.querySelector("[aria-current]") ?? group.querySelector("[data-do]");
    for (const control of group.querySelectorAll("[data-do]")) control.tabIndex = control === stop ? 0 : -1;
  }
  reveal(container.querySelector("#steps [aria-current]"), container.querySelector("#steps"));
  const [urgent] = [".witness", ".false", ".unit"].flatMap((kind) => container.querySelector(`.clause${kind}`) ?? []);
  reveal(urgent, urgent?.parentElement);
  reveal(container.querySelector("#state .witness"), container.querySelector("#state"));
  reveal(container.querySelector("#resolution [aria-current]"), container.querySelector("#resolution"));
  revealNewest(container.querySelector("#canvas"));
  const chosen = container.querySelector(".target[aria-pressed=true]");
  if (chosen && scrolled) container.querySelector("#canvas").scrollTo(...scrolled);

  if (kind !== container.querySelector("main")?.className) scrollTo(0, 0);
  if (hadFocus) refocus(focused.id, caret);
  const notice = container.querySelector(".notice:not(#unkept, #misspelt *)");
  if (notice || target === "screen") document.querySelector("#spoken").textContent = notice?.textContent ?? "";
}

function refocus(id, caret) {
  const same = document.getElementById(id);
  // A move may remove the control that made it. On a phone, a field would bring up the keyboard.
  const near = document.querySelector("#play [data-do][tabindex='0'], .target[tabindex='0'], #play [data-do]");
  const next = same && !same.disabled ? same : (near ?? document.querySelector("[data-home]"));
  next?.focus({ preventScroll: true });
  if (next === same && caret != null) same?.setSelectionRange(caret, caret);
}

// Scrolls the panel, and never the page.
function reveal(element, panel) {
  if (!element) return;
  const inner = element.getBoundingClientRect();
  const outer = panel.getBoundingClientRect();
  panel.scrollTop += Math.max(inner.bottom - outer.bottom + 8, 0) + Math.min(inner.top - outer.top - 8, 0);
}

// Most figures grow downward and to the right; a proof tree grows upward.
function revealNewest(canvas) {
  if (!canvas) return;
  const { grows } = canvas.dataset;
  canvas.scrollTop = grows === "up" ? 0 : canvas.scrollHeight;
  canvas.scrollLeft = { right: 1, up: 0.5, down: 0.5, rows: 0 }[grows] * (canvas.scrollWidth - canvas.clientWidth);
}
