// An audio worklet that posts what comes into each of its inputs, once it has enough frames.
registerProcessor(
  "tape",
  class extends AudioWorkletProcessor {
    constructor({ numberOfInputs, processorOptions: { frameCount } }) {
      super();
      this.tracks = Array.from({ length: numberOfInputs }, () => new Float32Array(frameCount));
      this.done = 0;
    }

    process(inputs) {
      this.tracks.forEach((track, i) => track.set(inputs[i][0] ?? [], this.done));
      this.done += 128;
      if (this.done === this.tracks[0].length) {
        this.port.postMessage(this.tracks);
      }
      return this.done < this.tracks[0].length;
    }
  },
);
