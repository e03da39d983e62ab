// A file as the browser decodes it. Workers have no decoder, and Chromium ends by copying the whole
// sound on the thread that asked, which takes seconds for an hour. So a sandboxed frame asks, which
// a desktop's Chromium runs in a process of its own.
import { PIECE_FRAMES, RATE_HZ } from "./constants.js";

// Nothing tells the page if the frame's process dies.
const PATIENCE_MS = 5 * 60 * 1000;

export class Sound {
  /** @param {File} file */
  constructor(file) {
    this.file = file;
    this.frameCount = 0;
    this.channelCount = 0;
    this.timer = 0;
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.frame = document.createElement("iframe");
    this.frame.hidden = true;
    this.frame.sandbox.add("allow-scripts");
    this.frame.srcdoc = `<script src="${new URL("decoder.js", import.meta.url)}"></script>`;
    this.frame.onload = () => this.frame.contentWindow?.postMessage(null, "*", [port2]);
    document.body.append(this.frame);
  }

  /**
   * One question at a time. The answer never comes once the sound is closed.
   * @param {object} question
   * @returns {Promise<any>}
   */
  ask(question) {
    return new Promise((resolve, reject) => {
      const failure = `The browser gave up on ${this.file.name}. It may be out of memory.`;
      this.timer = setTimeout(() => reject(new Error(failure)), PATIENCE_MS);
      this.port.onmessage = ({ data }) => {
        clearTimeout(this.timer);
        resolve(data);
      };
      this.port.postMessage(question);
    });
  }

  async decode() {
    const { file } = this;
    const size = await this.ask({ file, rateHz: RATE_HZ });
    if (!size) {
      throw new Error(`This browser cannot decode ${file.name} as sound. Try WAV, FLAC or MP3.`);
    }
    [this.frameCount, this.channelCount] = size;
  }

  /**
   * @param {number} start
   * @returns {Promise<import("./constants.js").Piece>}
   */
  piece(start) {
    return this.ask({ start, count: Math.min(PIECE_FRAMES, this.frameCount - start) });
  }

  /** Frees the decoded sound. */
  close() {
    clearTimeout(this.timer);
    this.port.close();
    this.frame.remove();
  }
}
