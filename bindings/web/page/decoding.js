// Reads a file through the browser's decoders, or says why it cannot.
import { RATE_HZ } from "./constants.js";
import { Sound } from "./sound.js";

// The recording and its result are both held in memory.
const MOST_MONO_MINUTES = 70;
const MOST_CHANNELS = 8;
const MOST_BYTES = 2e9;

const LIMIT =
  `The page takes up to ${MOST_MONO_MINUTES} minutes of mono, or ${MOST_MONO_MINUTES / 2} of ` +
  "stereo; kalm-render has no limit.";

/**
 * The length that the file's header gives, or 0.
 * @param {Blob} file
 * @returns {Promise<number>}
 */
function statedSeconds(file) {
  const audio = new Audio();
  return new Promise((resolve) => {
    audio.onloadedmetadata = audio.onerror = () => {
      resolve(Number.isFinite(audio.duration) ? audio.duration : 0);
      audio.onerror = null;
      URL.revokeObjectURL(audio.src);
      audio.removeAttribute("src");
      audio.load();
    };
    // Some phones load nothing until it is played.
    setTimeout(resolve, 3000, 0);
    audio.preload = "metadata";
    audio.src = URL.createObjectURL(file);
  });
}

/** @param {File} file */
export async function decode(file) {
  if (file.size === 0) {
    throw new Error(`${file.name} is empty.`);
  }
  if (file.size > MOST_BYTES) {
    throw new Error(`${file.name} is larger than 2 GB. ${LIMIT}`);
  }
  const tooLong = new Error(`${file.name} is too long. ${LIMIT}`);
  if ((await statedSeconds(file)) > 60 * MOST_MONO_MINUTES) {
    throw tooLong;
  }
  const sound = new Sound(file);
  try {
    await sound.decode();
    if (sound.channelCount > MOST_CHANNELS) {
      throw new Error(`${file.name} has more than ${MOST_CHANNELS} channels; use kalm-render.`);
    }
    if (sound.frameCount * sound.channelCount > 60 * MOST_MONO_MINUTES * RATE_HZ) {
      throw tooLong;
    }
  } catch (error) {
    sound.close();
    throw error;
  }
  return sound;
}
