// The global that wasm-bindgen makes of `src/bin/worker.rs`, for type-checking `static/worker-loader.js`.

declare const wasm_bindgen: {
  (options: { module_or_path: string }): Promise<unknown>;
  answer(name: string, query: Uint8Array, file: Blob | undefined): Uint8Array<ArrayBuffer> | undefined;
};
