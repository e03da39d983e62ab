// An instance of kalm.wasm for one recording, with the functions of module.h.
import tables from "../module/tables.js";
import { PIECE_FRAMES, RATE_HZ } from "./constants.js";

/** @typedef {import("./constants.js").Piece} Piece */

// Enough to fill the denoiser's analysis, whose middle is 16 ms from its end.
const SPECTRUM_FRAMES = 0.04 * RATE_HZ;
const SPECTRUM_LEAD_FRAMES = 0.024 * RATE_HZ;

export class Engine {
  /**
   * @param {Piece[]} input
   * @param {number} channelCount
   */
  static async create(input, channelCount) {
    const response = await fetch(new URL("../module/kalm.wasm", import.meta.url));
    const { instance } = await WebAssembly.instantiate(await response.arrayBuffer(), {
      env: {
        web_read: (/** @type {number} */ start, /** @type {number} */ count) =>
          engine.fillBlock(input, start, count),
        emscripten_notify_memory_growth() {},
      },
    });
    /** @type {Engine} */
    const engine = new Engine(/** @type {KalmExports} */ (instance.exports), channelCount);
    return engine;
  }

  /**
   * @param {KalmExports} wasm
   * @param {number} channelCount
   */
  constructor(wasm, channelCount) {
    wasm._initialize();
    this.wasm = wasm;
    this.channelCount = channelCount;
    this.web = wasm.web_new(RATE_HZ, channelCount);
    this.check(this.web !== 0);
    // This denoiser only measures spectra, for which its cheapest estimator does.
    const { id, minimum } = tables.controls.estimator;
    wasm.kalm_set(wasm.web_denoiser(this.web), id, minimum);
  }

  /** @param {boolean} hasMemory */
  check(hasMemory) {
    if (!hasMemory) {
      throw new Error("The browser is out of memory.");
    }
  }

  /**
   * Valid until the memory grows.
   * @param {number} channel
   * @param {number} count
   */
  block(channel, count) {
    return new Float32Array(this.wasm.memory.buffer, this.wasm.web_block(this.web, channel), count);
  }

  /**
   * What lies outside the pieces is silence.
   * @param {Piece[]} pieces
   * @param {number} start
   * @param {number} count
   */
  fillBlock(pieces, start, count) {
    for (let channel = 0; channel < this.channelCount; ++channel) {
      const block = this.block(channel, count).fill(0);
      for (let done = Math.max(-start, 0); done < count; ) {
        const piece = pieces[Math.floor((start + done) / PIECE_FRAMES)];
        const offset = (start + done) % PIECE_FRAMES;
        block.set(piece?.[channel].subarray(offset, offset + count - done) ?? [], done);
        done += PIECE_FRAMES - offset;
      }
    }
  }

  /**
   * The level in each band around a frame.
   * @param {Piece[]} pieces
   * @param {number} frame
   */
  spectrum(pieces, frame) {
    const { wasm, web } = this;
    wasm.kalm_reset(wasm.web_denoiser(web));
    this.fillBlock(pieces, frame - SPECTRUM_LEAD_FRAMES, SPECTRUM_FRAMES);
    wasm.web_process(web, SPECTRUM_FRAMES);
    const address = wasm.web_spectrum(web);
    return new Float32Array(wasm.memory.buffer, address, wasm.web_band_count()).slice();
  }

  /**
   * @param {[number, number][]} settings
   * @param {number} frameCount
   */
  startCleaning(settings, frameCount) {
    settings.forEach(([id, value]) => this.wasm.web_job_set(this.web, id, value));
    this.check(this.wasm.web_job_start(this.web, frameCount) === 0);
  }

  /**
   * Fills in the next piece. A whole number of the job's stretches make one.
   * @param {Piece} piece
   */
  cleanInto(piece) {
    for (let done = 0; done < piece[0].length; ) {
      const count = this.wasm.web_job_next(this.web);
      this.check(count > 0);
      piece.forEach((samples, channel) => samples.set(this.block(channel, count), done));
      done += count;
    }
  }

  /** The start and end of each passage of music so far, in seconds. */
  passages() {
    const { wasm, web } = this;
    const count = wasm.web_passage_count(web);
    const times = new Float64Array(wasm.memory.buffer, wasm.web_passages(web), 2 * count);
    return Array.from({ length: count }, (_, i) => [times[2 * i], times[2 * i + 1]]);
  }
}
