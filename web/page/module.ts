// Calling a WebAssembly module.

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  respond(): number;
  address(): number;
}

export type Reply = { answer: unknown } | { error: string; crashed?: boolean };

/** Starts a module, and gives a function that has it answer a request. */
export async function start(compiled: WebAssembly.Module): Promise<(request: object) => Reply> {
  const module = (await WebAssembly.instantiate(compiled)).exports as unknown as Exports;
  // Half of a surrogate pair is no character, and JSON with one would be refused.
  const whole = (_: string, value: unknown) => (typeof value === "string" ? value.replace(/\p{Cs}/gu, "\uFFFD") : value);
  return (request) => {
    const sent = new TextEncoder().encode(JSON.stringify(request, whole));
    const place = module.reserve(sent.length);
    new Uint8Array(module.memory.buffer, place, sent.length).set(sent);
    const length = module.respond();
    return JSON.parse(new TextDecoder().decode(new Uint8Array(module.memory.buffer, module.address(), length))) as Reply;
  };
}
