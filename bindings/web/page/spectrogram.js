import { COLUMN_COUNT } from "./constants.js";

const FLOOR_DB = -105;
const RANGE_DB = 75;
// From the editor's plot through its output to its text.
const COLOURS = [
  [0x0b, 0x0e, 0x12],
  [0x12, 0x3c, 0x3e],
  [0x1f, 0x8e, 0x80],
  [0x45, 0xdc, 0xc8],
  [0xe9, 0xee, 0xf2],
];

/** @param {number} levelDb NaN counts as silence. */
function colourOf(levelDb) {
  const share = Math.min(Math.max((levelDb - FLOOR_DB) / RANGE_DB, 0) || 0, 0.999);
  const place = share * (COLOURS.length - 1);
  const [low, high] = COLOURS.slice(Math.floor(place));
  return [...low.map((part, i) => part + (place % 1) * (high[i] - part)), 255];
}

export class Spectrogram {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.clear();
  }

  clear() {
    this.canvas.width = COLUMN_COUNT;
  }

  /** @param {import("./constants.js").Column} column */
  draw({ index, levelsDb }) {
    if (this.canvas.height !== levelsDb.length) {
      this.canvas.height = levelsDb.length;
    }
    const image = new ImageData(1, levelsDb.length);
    levelsDb.forEach((db, band) => image.data.set(colourOf(db), 4 * (levelsDb.length - 1 - band)));
    this.pen.putImageData(image, index, 0);
  }

  /**
   * Moves the picture to the left, and adds a column.
   * @param {Float32Array} levelsDb
   */
  append(levelsDb) {
    this.pen.drawImage(this.canvas, -1, 0);
    this.draw({ index: COLUMN_COUNT - 1, levelsDb });
  }
}
