const tokenKey = "mirrorlab-token";

/** The token lasts as long as the tab, and travels only in a header. */
export const token = {
  get: () => sessionStorage.getItem(tokenKey),
  set: (value: string) => sessionStorage.setItem(tokenKey, value),
  clear: () => sessionStorage.removeItem(tokenKey),
};

/** Sent to the window when the server does not accept the token. */
export const tokenRefused = "mirrorlab-token-refused";

async function post(name: string, request: object, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(`/api/${name}`, {
    method: "POST",
    headers: { "Content-Type": "application/json", Authorization: `Bearer ${token.get() ?? ""}` },
    body: JSON.stringify(request),
    signal,
  }).catch(() => {
    throw new Error("The server does not answer. Check that it is running, and that this computer is connected.");
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(tokenRefused));
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(body.error ?? `The server answered with status ${response.status}.`);
}

/** `patienceS` turns a server that has gone silent into an error. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- they declare the method's messages
export function method<Request extends object, Reply>(name: string, patienceS = 600) {
  return async (request: Request) =>
    (await (await post(name, request, AbortSignal.timeout(patienceS * 1000))).json()) as Reply;
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as above
export function download<Request extends object>(name: string) {
  return async (request: Request) => (await post(name, request)).blob();
}

/** Hands a file to the browser. The name may hold a user's text. A folder arrives as a zip file. */
export function save(file: Blob, stem: string, extension: string) {
  const link = document.createElement("a");
  link.download = `${stem.replace(/[^\p{L}\p{N}-]+/gu, "_")}.${file.type === "application/zip" ? "zip" : extension}`;
  link.href = URL.createObjectURL(file);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
