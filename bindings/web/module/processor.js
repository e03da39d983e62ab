// The audio thread's half of KalmNode. It imports nothing, so that a bundler can copy it as it is.

class KalmProcessor extends AudioWorkletProcessor {
  /** @param {Required<AudioWorkletNodeOptions>} options */
  constructor({ outputChannelCount: [channelCount], processorOptions }) {
    super();
    const ignore = () => {};
    const { exports } = new WebAssembly.Instance(processorOptions.module, {
      env: { web_read: ignore, emscripten_notify_memory_growth: ignore },
    });
    const wasm = /** @type {KalmExports} */ (exports);
    wasm._initialize();
    this.wasm = wasm;
    this.web = wasm.web_new(sampleRate, channelCount);
    if (!this.web) {
      throw new Error("Kalm is out of memory.");
    }
    // The memory never grows again, so these views stay valid.
    this.blocks = Array.from(
      { length: channelCount },
      (_, channel) =>
        new Float32Array(
          wasm.memory.buffer,
          wasm.web_block(this.web, channel),
          wasm.web_block_frames(),
        ),
    );
    this.isOpen = true;

    const denoiser = wasm.web_denoiser(this.web);
    /** @param {[number, number][]} settings */
    const apply = (settings) =>
      settings.forEach(([id, value]) => wasm.kalm_set(denoiser, id, value));
    apply(processorOptions.settings);
    this.port.onmessage = ({ data }) => {
      if (data === null) {
        this.isOpen = false;
        this.port.close();
        return;
      }
      apply(data);
      const meters = { ...processorOptions.meters };
      for (const name in meters) {
        meters[name] = wasm.kalm_meter(denoiser, meters[name]);
      }
      this.port.postMessage({ latencyFrames: wasm.kalm_latency_frames(denoiser), meters });
    };
  }

  /**
   * Plain loops, since iterators and subarrays would allocate.
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  process(inputs, outputs) {
    const { blocks } = this;
    const input = inputs[0];
    const output = outputs[0];
    for (let done = 0; done < output[0].length; done += blocks[0].length) {
      const count = Math.min(output[0].length - done, blocks[0].length);
      for (let channel = 0; channel < blocks.length; ++channel) {
        const block = blocks[channel];
        // While nothing plays into the node, the input has no channels.
        const source = channel < input.length ? input[channel] : null;
        for (let i = 0; i < count; ++i) {
          block[i] = source === null ? 0 : source[done + i];
        }
      }
      this.wasm.web_process(this.web, count);
      for (let channel = 0; channel < blocks.length; ++channel) {
        const block = blocks[channel];
        const target = output[channel];
        for (let i = 0; i < count; ++i) {
          target[done + i] = block[i];
        }
      }
    }
    return this.isOpen;
  }
}

registerProcessor("kalm", KalmProcessor);
