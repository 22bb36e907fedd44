/** @typedef {{memory: WebAssembly.Memory, reserve(length: number): number, buffer(): number, answer(length: number): number}} Library */

/** @type {Library | undefined} */
let library;

/**
 * The `cfb` crate links a JavaScript clock, which reading never asks. Each import is filled with a failure.
 * @param {WebAssembly.Module} program
 */
function unusedImports(program) {
  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module, name } of WebAssembly.Module.imports(program)) {
    (imports[module] ??= {})[name] = () => {
      throw new Error(`${name} is not available`);
    };
  }
  return imports;
}

/** @param {MessageEvent<{program: WebAssembly.Module, request: object, file: Uint8Array}>} event */
onmessage = ({ data: { program, request, file } }) => {
  library ??= /** @type {Library} */ (new WebAssembly.Instance(program, unusedImports(program)).exports);
  const asked = new TextEncoder().encode(JSON.stringify(request));
  const start = library.reserve(asked.length + file.length);
  new Uint8Array(library.memory.buffer, start).set(asked);
  new Uint8Array(library.memory.buffer, start + asked.length).set(file);
  const length = library.answer(asked.length);
  postMessage(JSON.parse(new TextDecoder().decode(new Uint8Array(library.memory.buffer, library.buffer(), length))));
};
