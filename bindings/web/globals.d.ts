// What TypeScript's own libraries lack.

// The globals of an audio worklet.
declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

// The functions of module.h and kalm.h that kalm.wasm exports.
type KalmExports = Record<string, (...values: number[]) => number> & { memory: WebAssembly.Memory };
