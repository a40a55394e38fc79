// Asks the server. A static site has its own file of this name, which asks a worker.
export async function ask(request) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch("act", { method: "POST", headers, body: JSON.stringify(request) });
    const name = response.headers.get("X-File-Name");
    return name ? { file: await response.blob(), name: decodeURIComponent(name) } : await response.json();
  } catch {
    throw new Error("The server does not answer. Your work is kept in the address of this page.");
  }
}
