// Plays the microphone through Kalm, and measures its spectrum before and after.
import { KalmNode } from "../module/kalm.js";
import { RATE_HZ } from "./constants.js";

const MODES = {
  before: { enabled: false, listen: false },
  after: { enabled: true, listen: false },
  removed: { enabled: true, listen: true },
};

// The bands of KalmSpectrum, and what brings an analyser's levels to its scale.
const BANDS_HZ = Array.from({ length: 108 }, (_, band) => 40 * 2 ** (band / 12));
const DENSITY_DB = -5.5;

export class Microphone {
  static async open() {
    const untreated = { autoGainControl: false, echoCancellation: false, noiseSuppression: false };
    const context = new AudioContext();
    try {
      const node = await KalmNode.create(context);
      const stream = await navigator.mediaDevices.getUserMedia({ audio: untreated });
      return new Microphone(context, stream, node);
    } catch (error) {
      context.close();
      throw new Error(`The microphone did not open: ${/** @type {Error} */ (error).message}`);
    }
  }

  /**
   * @param {AudioContext} context
   * @param {MediaStream} stream
   * @param {KalmNode} node
   */
  constructor(context, stream, node) {
    this.context = context;
    this.stream = stream;
    this.node = node;
    const source = context.createMediaStreamSource(stream);
    source.connect(node).connect(context.destination);
    this.analysers = [source, node].map((tap) => {
      const fftSize = context.sampleRate > RATE_HZ ? 4096 : 2048;
      const analyser = new AnalyserNode(context, { fftSize, smoothingTimeConstant: 0 });
      tap.connect(analyser);
      return analyser;
    });
  }

  /**
   * @param {import("../module/kalm.js").KalmControls} controls
   * @param {import("./constants.js").Mode} mode
   */
  set(controls, mode) {
    return this.node.set({ ...controls, ...MODES[mode] });
  }

  /** The levels that go in, and those that are heard. */
  spectra() {
    return this.analysers.map((analyser) => {
      const bins = new Float32Array(analyser.frequencyBinCount);
      analyser.getFloatFrequencyData(bins);
      const binHz = this.context.sampleRate / analyser.fftSize;
      return Float32Array.from(BANDS_HZ, (hz) => bins[Math.round(hz / binHz)] + DENSITY_DB);
    });
  }

  close() {
    this.stream.getTracks().forEach((track) => track.stop());
    this.context.close();
  }
}
