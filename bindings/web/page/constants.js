// What the page and its worker agree on.

// The browser decodes every file to this rate.
export const RATE_HZ = 48000;

// A recording is kept, cleaned and played in pieces of this length, so that no step takes long.
export const PIECE_FRAMES = RATE_HZ;

export const COLUMN_COUNT = 900;

/** @typedef {Float32Array[]} Piece One array for each channel. */
/** @typedef {{index: number, levelsDb: Float32Array}} Column Of a spectrogram, from 40 Hz up. */
/** @typedef {"before" | "after" | "removed"} Mode */
