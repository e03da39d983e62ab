// Kalm as an AudioWorkletNode.
import { settingsOf } from "./controls.js";
import tables from "./tables.js";

/**
 * The plugins' controls. A choice is given by its label, such as "look-ahead", or by its number.
 * @typedef {object} KalmControls
 * @property {number} [reduction] The most that noise is turned down, in dB.
 * @property {number} [dereverb] How much of the room is removed, in percent.
 * @property {number} [tuning] In percent.
 * @property {string | number} [estimator]
 * @property {string | number} [noise_type]
 * @property {boolean} [low_latency] At most 10 ms of delay.
 * @property {boolean} [keep_music]
 * @property {boolean} [bleed] For two channels, each of which is one person's microphone.
 * @property {boolean} [listen] Plays only what is removed.
 * @property {boolean} [enabled] Off fades to the input, with the same delay.
 * @property {boolean} [learn] While on, the input is measured as the noise profile.
 * @property {boolean} [hold_profile]
 * @property {boolean} [clear_profile]
 */

/**
 * Any input is mixed to `channels`, which is 1 by default. `preset` is a key such as "podcast".
 * @typedef {KalmControls & {channels?: 1 | 2, preset?: string}} KalmOptions
 */

/**
 * @typedef {object} KalmStatus
 * @property {number} latencyFrames The exact delay from input to output.
 * @property {Record<string, number>} meters The plugins' meters, such as `speech_presence`.
 */

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

async function compile() {
  const response = await fetch(new URL("kalm.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`${response.url} did not load: HTTP status ${response.status}.`);
  }
  // The streaming compiler would insist on a Content-Type that not every server sends.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Removes noise from speech. Make one with `KalmNode.create`. */
export class KalmNode extends AudioWorkletNode {
  /**
   * Loads Kalm into the context. A wrong option is refused with a RangeError that names it.
   * @param {BaseAudioContext} context
   * @param {KalmOptions} [options]
   */
  static async create(context, options = {}) {
    const { channels = 1, preset, ...controls } = options;
    const { lowest_rate_hz: lowest, highest_rate_hz: highest } = tables;
    if (channels !== 1 && channels !== 2) {
      throw new RangeError(`channels cannot be ${channels}; it takes 1 or 2.`);
    }
    if (context.sampleRate < lowest || context.sampleRate > highest) {
      throw new RangeError(`${context.sampleRate} Hz is outside ${lowest} to ${highest} Hz.`);
    }
    if (!context.audioWorklet) {
      throw new Error("Audio worklets need a page that is served by HTTPS or from localhost.");
    }
    const settings = settingsOf(controls, channels, preset);
    compiled ??= compile().catch((error) => {
      compiled = undefined;
      throw error;
    });
    const [module] = await Promise.all([
      compiled,
      context.audioWorklet.addModule(new URL("processor.js", import.meta.url)),
    ]);
    return new KalmNode(context, channels, { module, settings, meters: tables.meters });
  }

  /**
   * @private
   * @param {BaseAudioContext} context
   * @param {number} channels
   * @param {object} processorOptions
   */
  constructor(context, channels, processorOptions) {
    super(context, "kalm", {
      channelCount: channels,
      channelCountMode: "explicit",
      outputChannelCount: [channels],
      processorOptions,
    });
    /**
     * The processor answers in the order in which it is asked.
     * @private
     * @type {{resolve: (status: KalmStatus) => void, reject: (error: Error) => void}[]}
     */
    this.waiting = [];
    /**
     * @private
     * @type {Error | undefined}
     */
    this.failure = undefined;
    this.port.onmessage = ({ data }) => this.waiting.shift()?.resolve(data);
    this.onprocessorerror = () => this.fail(new Error("Kalm's processor has failed."));
  }

  /**
   * Moves controls without a click. If one is wrong, none moves.
   * @param {KalmControls} controls
   * @returns {Promise<KalmStatus>} The status once they are set.
   */
  set(controls) {
    return new Promise((resolve, reject) => {
      if (this.failure) {
        throw this.failure;
      }
      this.port.postMessage(settingsOf(controls, this.channelCount));
      this.waiting.push({ resolve, reject });
    });
  }

  /** The latency and the meters, as they are now. */
  status() {
    return this.set({});
  }

  /** Disconnects the node and stops its processor for good, so that its memory can be freed. */
  close() {
    this.disconnect();
    this.port.postMessage(null);
    this.fail(new Error("This KalmNode is closed."));
  }

  /**
   * @private
   * @param {Error} error
   */
  fail(error) {
    this.failure = error;
    this.waiting.splice(0).forEach(({ reject }) => reject(error));
  }
}
