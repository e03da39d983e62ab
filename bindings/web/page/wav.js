import { RATE_HZ } from "./constants.js";

const FULL_SCALE = 32768;

/**
 * A 16-bit WAV file. A recording whose peaks would clip is turned down as a whole.
 * @param {import("./constants.js").Piece[]} pieces
 * @param {number} frameCount
 */
export function wavOf(pieces, frameCount) {
  const channelCount = pieces[0].length;
  const frameBytes = 2 * channelCount;
  const dataBytes = frameCount * frameBytes;
  const parts = [
    "RIFF",
    Uint32Array.of(36 + dataBytes),
    "WAVEfmt ",
    Uint32Array.of(16),
    Uint16Array.of(1, channelCount),
    Uint32Array.of(RATE_HZ, RATE_HZ * frameBytes),
    Uint16Array.of(frameBytes, 16),
    "data",
    Uint32Array.of(dataBytes),
  ];

  let peak = 1;
  for (const samples of pieces.flat()) {
    for (let i = 0; i < samples.length; ++i) {
      peak = Math.max(peak, Math.abs(samples[i]));
    }
  }
  for (const piece of pieces) {
    const frames = new Int16Array(piece[0].length * channelCount);
    piece.forEach((samples, channel) => {
      for (let i = 0; i < samples.length; ++i) {
        const steps = Math.round((samples[i] * FULL_SCALE) / peak);
        frames[i * channelCount + channel] = Math.min(steps, FULL_SCALE - 1);
      }
    });
    parts.push(new Uint16Array(frames.buffer));
  }
  return new Blob(parts, { type: "audio/wav" });
}
