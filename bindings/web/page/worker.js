// Holds one recording and its result, and does all the heavy work, away from the page's thread.
import { COLUMN_COUNT, PIECE_FRAMES } from "./constants.js";
import { Engine } from "./engine.js";
import { wavOf } from "./wav.js";

/** @typedef {import("./constants.js").Piece} Piece */

/** @type {Piece[]} */
const input = [];
// A new cleaning overwrites the last one piece by piece, so that playing can go on.
/** @type {Piece[]} */
const output = [];
/** @type {Engine} */
let engine;
let frameCount = 0;
let cleaningCount = 0;
/** @type {(() => void)[]} */
const waitingForOutput = [];

// Lets waiting commands in. A timer would be slowed down in a tab that is not shown.
function takeTurns() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = () => resolve(port1.close())));
}

/**
 * Sends the columns from `first` on that lie within the first `pieceCount` pieces.
 * @param {"before" | "after"} side
 * @param {number} first
 * @param {number} pieceCount
 * @returns {number} The next column.
 */
function draw(side, first, pieceCount) {
  const pieces = side === "before" ? input : output;
  const end = pieceCount === input.length ? Infinity : (pieceCount - 0.1) * PIECE_FRAMES;
  const columns = [];
  for (let index = first; index < COLUMN_COUNT; ++index) {
    const frame = Math.floor(((index + 0.5) * frameCount) / COLUMN_COUNT);
    if (frame >= end) {
      break;
    }
    columns.push({ index, levelsDb: engine.spectrum(pieces, frame) });
  }
  if (columns.length > 0) {
    postMessage({ side, columns, share: side === "before" ? 0 : pieceCount / input.length });
  }
  return first + columns.length;
}

/** @type {Record<string, (...values: any[]) => unknown>} */
const commands = {
  async open(/** @type {number} */ length, /** @type {number} */ channelCount) {
    frameCount = length;
    engine = await Engine.create(input, channelCount);
  },

  append: (/** @type {Piece} */ piece) => input.push(piece),

  drawInput: () => draw("before", 0, input.length),

  async clean(/** @type {[number, number][]} */ settings) {
    const cleaning = ++cleaningCount;
    await takeTurns();
    for (let index = 0, column = 0; cleaning === cleaningCount; ++index) {
      if (index === input.length) {
        return engine.passages();
      }
      if (index === 0) {
        engine.startCleaning(settings, frameCount);
      }
      output[index] ??= input[index].map(({ length }) => new Float32Array(length));
      engine.cleanInto(output[index]);
      column = draw("after", column, index + 1);
      waitingForOutput.splice(0).forEach((wake) => wake());
      await takeTurns();
    }
    return null;
  },

  async piece(/** @type {number} */ index) {
    while (index >= output.length) {
      await new Promise((resolve) => waitingForOutput.push(() => resolve(null)));
    }
    return { before: input[index], after: output[index] };
  },

  wav: () => wavOf(output, frameCount),
};

onmessage = async ({ data: { command, values }, ports: [port] }) => {
  try {
    port.postMessage({ result: await commands[command](...values) });
  } catch (error) {
    port.postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};
