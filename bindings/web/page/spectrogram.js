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
const SHADE_COUNT = 256;

// A recording's first picture has 100,000 points, too many to mix a colour for each.
const SHADES = Array.from({ length: SHADE_COUNT }, (_, shade) => {
  const place = (shade / SHADE_COUNT) * (COLOURS.length - 1);
  const [low, high] = COLOURS.slice(Math.floor(place));
  const parts = low.map((part, i) => part + (place % 1) * (high[i] - part));
  return new Uint32Array(Uint8ClampedArray.of(...parts, 255).buffer)[0];
});

/** @param {number} levelDb NaN counts as silence. */
function colourOf(levelDb) {
  const share = Math.min(Math.max((levelDb - FLOOR_DB) / RANGE_DB, 0) || 0, 0.999);
  return SHADES[Math.floor(share * SHADE_COUNT)];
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
    const pixels = new Uint32Array(image.data.buffer);
    levelsDb.forEach((db, band) => (pixels[levelsDb.length - 1 - band] = colourOf(db)));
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
