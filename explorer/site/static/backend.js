// Asks Python in a worker. Each request carries all of the work, so a new worker loses nothing.
const build = JSON.parse(document.querySelector("#build").textContent);
const home = new URL(".", location.href).href;
const loading = document.querySelector("#loading");
const STARTING_SECONDS = 180;
let started;

function show(text, state = "", share = undefined) {
  const [message, bar] = loading.children;
  Object.assign(loading, { hidden: !text, className: state });
  if (message.textContent !== text) message.textContent = text;
  bar.hidden = Boolean(state);
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
}

// Resolves with the worker's next message that is no report of progress.
function exchange(worker, message, seconds) {
  let timer;
  return new Promise((resolve) => {
    const wait = () => {
      clearTimeout(timer);
      timer = setTimeout(() => resolve({ isLate: true }), 1000 * seconds);
    };
    worker.onerror = (event) => resolve({ failure: event.message || "a script is missing" });
    worker.onmessage = ({ data }) => {
      if (!data.doing) return resolve(data);
      show(data.doing, "", data.share);
      wait();
    };
    wait();
    worker.postMessage(message);
  }).finally(() => clearTimeout(timer));
}

async function start() {
  let worker;
  try {
    show("Loading Python…");
    worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const { failure, isLate } = await exchange(worker, { build, home }, STARTING_SECONDS);
    if (failure || isLate) throw new Error(failure ?? "it takes too long");
    show("");
    return worker;
  } catch (error) {
    worker?.terminate();
    const text = `Python could not be loaded: ${error.message}. Check your connection and reload the page. Your work is kept.`;
    show(text, "failed");
    throw new Error(text);
  }
}

function restart() {
  started = start();
  started.catch(() => (started = null));
  return started;
}

export async function ask(request) {
  const worker = await (started ?? restart());
  const { answer, content, failure, isLate } = await exchange(worker, { request }, build.seconds);
  if (answer) show("");
  if (answer) return answer.name ? { name: answer.name, file: new Blob([content], { type: answer.type }) } : answer;
  worker.terminate();
  restart();
  const cause = isLate ? `That takes more than ${build.seconds} seconds, which is the explorer's limit` : `Python has stopped (${failure})`;
  throw new Error(`${cause}. Your work is as it was, and you can go on.`);
}

restart();
try {
  navigator.serviceWorker?.register(home + build.service_worker).catch(() => {});
} catch {
  // A frame may forbid it. Then the page needs its network.
}
