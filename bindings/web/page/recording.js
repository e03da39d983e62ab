// The page's handle on a recording, which a worker of its own holds and cleans.
import { settingsOf } from "../module/controls.js";
import { PIECE_FRAMES } from "./constants.js";

/** @typedef {import("./constants.js").Piece} Piece */

/**
 * @typedef {object} Progress
 * @property {"before" | "after"} side
 * @property {import("./constants.js").Column[]} columns
 * @property {number} share Of the cleaning, from 0 to 1.
 */

export class Recording {
  /**
   * @param {import("./sound.js").Sound} sound Is closed once the worker has it.
   * @param {(progress: Progress) => void} onProgress
   */
  constructor(sound, onProgress) {
    this.sound = sound;
    this.frameCount = sound.frameCount;
    this.channelCount = sound.channelCount;
    this.worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }) => onProgress(data);
    /** @type {Promise<never>} */
    this.failure = new Promise((_, reject) => {
      this.worker.onerror = () => reject(new Error("The page's worker did not start."));
    });
    this.isLoaded = this.load();
  }

  /**
   * Calls one of the worker's `commands`. The answer never comes once the recording is closed.
   * @param {string} command
   * @param {unknown[]} values
   * @param {Transferable[]} transfers
   * @returns {Promise<any>}
   */
  ask(command, values = [], transfers = []) {
    const { port1, port2 } = new MessageChannel();
    this.worker.postMessage({ command, values }, [port2, ...transfers]);
    return new Promise((resolve, reject) => {
      port1.onmessage = ({ data }) => {
        port1.close();
        return "error" in data ? reject(new Error(data.error)) : resolve(data.result);
      };
    });
  }

  async load() {
    await Promise.race([this.ask("open", [this.frameCount, this.channelCount]), this.failure]);
    for (let start = 0; start < this.frameCount; start += PIECE_FRAMES) {
      const piece = await this.sound.piece(start);
      const buffers = piece.map(({ buffer }) => buffer);
      await this.ask("append", [piece], buffers);
    }
    this.sound.close();
    await this.ask("drawInput");
  }

  /**
   * Cleans it from the start.
   * @param {import("../module/kalm.js").KalmControls} controls
   * @returns {Promise<[number, number][] | null>} The times of the music that was kept, in seconds;
   *     null if a later call took over.
   */
  async clean(controls) {
    await this.isLoaded;
    return this.ask("clean", [settingsOf(controls, this.channelCount)]);
  }

  /**
   * Waits until the piece has been cleaned.
   * @param {number} index
   * @returns {Promise<{before: Piece, after: Piece}>}
   */
  piece(index) {
    return this.ask("piece", [index]);
  }

  /** @returns {Promise<Blob>} */
  wav() {
    return this.ask("wav");
  }

  close() {
    this.sound.close();
    this.worker.terminate();
  }
}
