// Starts Pyodide with our Python, and hands it the page's requests.
import { place } from "./graphviz.js";
import { openStore, unbundled } from "./store.js";

const LIBRARY = "python_stdlib.zip";
const QUIET_TIME = 150;
let store, python, bridge;
let lastAsked = 0;

const report = (doing, share) => postMessage({ doing, share });
const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
const script = (content) => import(URL.createObjectURL(new Blob([content], { type: "text/javascript" })));

function unpack(files) {
  for (const [name, content] of files) {
    python.FS.mkdirTree(name.replace(/\/[^/]*$/, ""));
    python.FS.writeFile(name, content, { canOwn: true });
  }
}

async function startPyodide(lock, glue, wasm, loader, library) {
  const served = { "pyodide.asm.wasm": wasm, [LIBRARY]: library };
  // Pyodide fetches two files itself, and would wait for ever if the browser refused its code.
  self.fetch = async (address) => new Response(served[String(address).split("/").pop()], { headers: { "Content-Type": "application/wasm" } });
  const { instantiateStreaming } = WebAssembly;
  const refused = new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (...given) => instantiateStreaming(...given).catch(reject);
  });
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([script(loader), script(glue)]);
  const lockFileContents = new TextDecoder().decode(lock);
  const indexURL = new URL(".", import.meta.url).href;
  return Promise.race([refused, loadPyodide({ indexURL, packageBaseUrl: indexURL, createPyodideModule, lockFileContents })]);
}

async function start({ parts, course, needs_networkx }, home) {
  store = await openStore(home, parts, report);
  const kept = await store.compiled();
  const compiled = kept ? unbundled(kept) : new Map();
  const names = ["python", "graphviz", "pyodide-lock.json", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide.mjs"];
  const [sources, graphviz, ...runtime] = await Promise.all([...names.map(store.part), compiled.get(LIBRARY) ?? store.part(LIBRARY)]);
  compiled.delete(LIBRARY);
  report(kept ? "Starting Python…" : "Starting Python. The first time takes longest…");
  const layouts = WebAssembly.compile(graphviz);
  python = await startPyodide(...runtime);
  unpack([...unbundled(sources), ...compiled]);
  if (needs_networkx) unpack(unbundled(await store.part("networkx")));
  // Collecting often would only walk the many small objects of a derivation.
  python.runPython("import gc, sys; gc.set_threshold(50_000); sys.path.insert(0, '/app')");
  const module = await layouts;
  bridge = python.pyimport("explorer.site.bridge").Bridge(course, (source) => place(module, source));
  prepare(!kept && store.canKeep).catch(() => {});
}

async function quiet() {
  await pause();
  while (performance.now() < lastAsked + QUIET_TIME) await pause(QUIET_TIME);
}

// What makes the next move and the next visit faster is done between requests.
async function prepare(isFirstVisit) {
  await pause(QUIET_TIME);
  await quiet();
  bridge.warm_up();
  await store.dropOlderBuilds();
  if (!isFirstVisit) return;
  const steps = bridge.compile();
  for (let step = steps.next(); !step.done; step = steps.next()) {
    if (step.value) await store.keepCompiled(step.value.toJs());
    await quiet();
  }
}

async function ask(request) {
  const outcome = bridge.ask(JSON.stringify(request));
  const [answer, content] = outcome.toJs();
  outcome.destroy();
  lastAsked = performance.now();
  if (!bridge.lacks_networkx) return { answer: JSON.parse(answer), content };
  unpack(unbundled(await store.part("networkx")));
  python.runPython("import importlib; importlib.invalidate_caches()");
  report("Starting the search for the shortest clause…");
  return ask(request);
}

onmessage = async ({ data: { build, home, request } }) => {
  try {
    postMessage(request ? await ask(request) : ((await start(build, home)) ?? {}));
  } catch (error) {
    // Damaged byte code must not stand in the way of the next attempt.
    if (build) await store?.forget();
    postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() || "a fault" });
  }
};
