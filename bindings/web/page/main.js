// Joins the page's elements to a recording or to the microphone.
import tables from "../module/tables.js";
import { RATE_HZ } from "./constants.js";
import { decode } from "./decoding.js";
import { Microphone } from "./microphone.js";
import { Player } from "./player.js";
import { Recording } from "./recording.js";
import { Spectrogram } from "./spectrogram.js";

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @param {string} id */
const spectrogramAt = (id) =>
  new Spectrogram(/** @type {HTMLCanvasElement} */ (document.getElementById(id)));

const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
const position = element("position");
const sliders = [element("reduction"), element("dereverb")];
const spectrograms = { before: spectrogramAt("before"), after: spectrogramAt("after") };

/** @type {Recording | undefined} */
let recording;
/** @type {Player | undefined} */
let player;
/** @type {Microphone | undefined} */
let microphone;
// So that a slow file cannot replace one that was chosen after it.
let choiceCount = 0;
let cleaningCount = 0;
let readingCount = 0;
let status = element("status").textContent ?? "";

const controls = () => Object.fromEntries(sliders.map((each) => [each.id, each.valueAsNumber]));
const mode = () =>
  /** @type {import("./constants.js").Mode} */ (
    /** @type {HTMLInputElement} */ (document.querySelector("[name=mode]:checked")).value
  );

/** @param {number} seconds */
const clock = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

/** @param {string} text Shows once no file is being read. */
function say(text) {
  status = text;
  element("status").textContent = readingCount > 0 ? "Reading" : text;
}

/**
 * Runs `action` on each event, and shows what goes wrong.
 * @param {EventTarget} target
 * @param {string} type
 * @param {(event: any) => unknown} action
 */
function on(target, type, action) {
  target.addEventListener(type, async (event) => {
    try {
      await action(event);
    } catch (error) {
      element("error").textContent = /** @type {Error} */ (error).message;
    }
  });
}

function showPosition() {
  const lengthS = recording ? recording.frameCount / RATE_HZ : 0;
  const text = `${clock(position.valueAsNumber)} of ${clock(lengthS)}`;
  element("time").textContent = text;
  position.setAttribute("aria-valuetext", text);
  document.body.style.setProperty("--played", `${position.valueAsNumber / lengthS || 0}`);
}

function pause() {
  player?.stop();
  player = undefined;
  element("play").textContent = "Play";
}

async function play() {
  pause();
  if (!recording) {
    return;
  }
  const started = (player = new Player(recording, position.valueAsNumber, mode()));
  element("play").textContent = "Pause";
  await started.ended;
  if (player === started) {
    pause();
    position.valueAsNumber = 0;
    showPosition();
  }
}

/**
 * Lets go of the recording or the microphone, and shows a new name.
 * @param {string} name
 */
function startAfresh(name) {
  pause();
  recording?.close();
  microphone?.close();
  recording = microphone = undefined;
  element("name").textContent = name;
  element("microphone").setAttribute("aria-pressed", "false");
  element("play").disabled = element("save").disabled = position.disabled = true;
  progress.value = position.valueAsNumber = 0;
  Object.values(spectrograms).forEach((spectrogram) => spectrogram.clear());
  showPosition();
}

async function clean() {
  if (!recording) {
    return;
  }
  const cleaning = ++cleaningCount;
  element("save").disabled = true;
  progress.removeAttribute("value");
  say("Cleaning");
  const passages = await recording.clean(controls());
  if (passages && cleaning === cleaningCount) {
    const times = passages.map(([startS, endS]) => `${clock(startS)} to ${clock(endS)}`);
    say(times.length ? `Cleaned, with the music kept: ${times.join(", ")}` : "Cleaned");
    progress.value = 1;
    element("save").disabled = false;
  }
}

/**
 * A file that is refused leaves the last one in place.
 * @param {File | undefined} file
 */
async function open(file) {
  if (!file) {
    return;
  }
  const choice = ++choiceCount;
  element("error").textContent = "";
  ++readingCount;
  say(status);
  const sound = await decode(file).finally(() => {
    --readingCount;
    say(status);
  });
  if (choice !== choiceCount) {
    sound.close();
    return;
  }
  startAfresh(file.name);
  recording = new Recording(sound, ({ side, columns, share }) => {
    columns.forEach((column) => spectrograms[side].draw(column));
    progress.value = share;
  });
  position.max = String(sound.frameCount / RATE_HZ);
  element("play").disabled = position.disabled = false;
  showPosition();
  await clean();
}

async function openDemo() {
  const response = await fetch("demo.wav");
  await open(new File([await response.blob()], "demo.wav"));
}

async function toggleMicrophone() {
  const choice = ++choiceCount;
  element("error").textContent = "";
  if (microphone) {
    startAfresh("No recording yet");
    say("The microphone is off");
    return;
  }
  const opened = await Microphone.open();
  if (choice !== choiceCount) {
    opened.close();
    return;
  }
  startAfresh("The microphone");
  microphone = opened;
  element("microphone").setAttribute("aria-pressed", "true");
  await microphone.set(controls(), mode());
  say("Removing noise");
}

async function save() {
  const stem = element("name").textContent?.replace(/\.[^.]*$/, "");
  const wav = await recording?.wav();
  if (wav) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(wav);
    link.download = `${stem}-clean.wav`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }
}

function animate() {
  if (player) {
    position.valueAsNumber = player.positionS;
    showPosition();
  }
  if (microphone) {
    const [before, after] = microphone.spectra();
    spectrograms.before.append(before);
    spectrograms.after.append(after);
  }
  requestAnimationFrame(animate);
}

for (const slider of sliders) {
  const { minimum, maximum, default: initial } = tables.controls[slider.id];
  Object.assign(slider, { min: minimum, max: maximum, value: initial });
  const show = () => {
    const text = `${slider.value} ${slider.dataset.unit}`;
    element(`${slider.id}-value`).textContent = text;
    slider.setAttribute("aria-valuetext", text);
    return microphone?.set(controls(), mode());
  };
  show();
  on(slider, "input", show);
  on(slider, "change", clean);
}
on(element("modes"), "change", () => {
  player?.setMode(mode());
  return microphone?.set(controls(), mode());
});
on(position, "input", () => {
  showPosition();
  return player && play();
});
on(element("play"), "click", () => (player ? pause() : play()));
on(element("save"), "click", save);
on(element("demo"), "click", openDemo);
on(element("microphone"), "click", toggleMicrophone);
on(element("open"), "click", () => element("file").click());
on(element("file"), "change", ({ target }) => {
  const [file] = target.files;
  // So that the same file can be chosen again.
  target.value = "";
  return open(file);
});
for (const type of ["dragover", "dragleave", "drop"]) {
  on(document, type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    return type === "drop" && open(event.dataTransfer.files[0]);
  });
}
animate();
