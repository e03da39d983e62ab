// Usage: node garbage.mjs MODULE_FOLDER
// Runs the package's processor as an audio worklet would, and prints the bytes that it allocates
// in each of ten seconds, on JavaScript's heap and in WebAssembly's memory.
import { readFileSync } from "node:fs";
import { getHeapSpaceStatistics } from "node:v8";

const folder = process.argv[2];
let Processor;
globalThis.sampleRate = 48000;
globalThis.AudioWorkletProcessor = class {
  port = {};
};
globalThis.registerProcessor = (_, registered) => (Processor = registered);
await import(`${folder}/processor.js`);

const module = new WebAssembly.Module(readFileSync(`${folder}/kalm.wasm`));
const processorOptions = { module, settings: [] };
const processor = new Processor({ outputChannelCount: [2], processorOptions });
const channel = () => Float32Array.from({ length: 128 }, (_, i) => 0.1 * Math.sin(i * i));
const [inputs, outputs] = [[[channel(), channel()]], [[channel(), channel()]]];

const usedBytes = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space").space_used_size +
  processor.wasm.memory.buffer.byteLength;

function bytesOver(callCount) {
  gc();
  const before = usedBytes();
  for (let i = 0; i < callCount; ++i) {
    processor.process(inputs, outputs);
  }
  return usedBytes() - before;
}

for (let second = 0; second < 10; ++second) {
  console.log(bytesOver(375) - bytesOver(0));
}
