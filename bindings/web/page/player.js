// Plays a recording and its result side by side, so that a switch between them loses no time.
import { PIECE_FRAMES, RATE_HZ } from "./constants.js";

const GAINS = { before: [1, 0], after: [0, 1], removed: [1, -1] };
const FADE_S = 0.01;
const START_DELAY_S = 0.05;
// A tab that is not shown gets a timer only once a second.
const QUEUE_S = 1.5;

export class Player {
  /**
   * Starts to play.
   * @param {import("./recording.js").Recording} recording
   * @param {number} startS
   * @param {import("./constants.js").Mode} mode
   */
  constructor(recording, startS, mode) {
    this.context = new AudioContext({ sampleRate: RATE_HZ, latencyHint: "playback" });
    this.gains = GAINS[mode].map((gain) => new GainNode(this.context, { gain }));
    this.gains.forEach((gain) => gain.connect(this.context.destination));
    this.startFrame = Math.round(startS * RATE_HZ);
    // The recording has been queued up to this frame, which plays at the context's `endFrame`.
    this.queuedFrame = this.startFrame;
    this.endFrame = 0;
    this.isStopped = false;
    /** Settles at the end of the recording, or once it is stopped. */
    this.ended = this.feed(recording);
  }

  /** @param {import("./constants.js").Mode} mode */
  setMode(mode) {
    this.gains.forEach(({ gain }, i) =>
      gain.setTargetAtTime(GAINS[mode][i], this.context.currentTime, FADE_S),
    );
  }

  get queuedS() {
    return Math.max(this.endFrame / RATE_HZ - this.context.currentTime, 0);
  }

  get positionS() {
    return Math.max(this.queuedFrame / RATE_HZ - this.queuedS, this.startFrame / RATE_HZ);
  }

  stop() {
    this.isStopped = true;
    this.context.close();
  }

  /** @param {import("./recording.js").Recording} recording */
  async feed(recording) {
    while (!this.isStopped && (this.queuedFrame < recording.frameCount || this.queuedS > 0)) {
      if (this.queuedS > QUEUE_S || this.queuedFrame >= recording.frameCount) {
        await new Promise((resolve) => setTimeout(resolve, 50));
        continue;
      }
      const { before, after } = await recording.piece(Math.floor(this.queuedFrame / PIECE_FRAMES));
      if (!this.isStopped) {
        this.queue([before, after]);
      }
    }
  }

  /** @param {import("./constants.js").Piece[]} sides */
  queue(sides) {
    const offset = this.queuedFrame % PIECE_FRAMES;
    const length = sides[0][0].length - offset;
    if (this.queuedS < START_DELAY_S) {
      this.endFrame = Math.ceil((this.context.currentTime + START_DELAY_S) * RATE_HZ);
    }
    sides.forEach((piece, side) => {
      const buffer = this.context.createBuffer(piece.length, length, RATE_HZ);
      piece.forEach((samples, channel) => buffer.copyToChannel(samples.subarray(offset), channel));
      const source = new AudioBufferSourceNode(this.context, { buffer });
      source.connect(this.gains[side]);
      source.start(this.endFrame / RATE_HZ);
    });
    this.queuedFrame += length;
    this.endFrame += length;
  }
}
