// Turns presets and controls, named as kalm-render names them, into the library's numbers.
import tables from "./tables.js";

/** @param {string} name */
const plain = (name) => name.toLowerCase().replace(/_/g, "-");

/**
 * @template Entry
 * @param {Record<string, Entry>} table
 * @param {string} kind
 * @param {string} name
 */
function lookUp(table, kind, name) {
  const names = Object.keys(table);
  if (!names.includes(name)) {
    throw new RangeError(`There is no ${kind} "${name}"; choose from ${names.join(", ")}.`);
  }
  return table[name];
}

/**
 * The choice with this label, or the only one that has this word in its label.
 * @param {Record<string, number>} choices
 * @param {string} word
 */
function choose(choices, word) {
  const labels = Object.keys(choices);
  const found = labels.filter((label) => plain(label).split(" ").includes(plain(word)));
  const label = labels.find((each) => plain(each) === plain(word));
  return label ? choices[label] : found.length === 1 ? choices[found[0]] : NaN;
}

/**
 * @param {string} name
 * @param {unknown} value
 * @param {number} channelCount
 * @returns {[number, number]}
 */
function setting(name, value, channelCount) {
  const control = lookUp(tables.controls, "control", name);
  const choices = control.is_switch ? { false: 0, true: 1 } : control.choices;
  const number = typeof value === "number" ? value : choose(choices, String(value));
  const labels = Object.keys(choices);
  const isAllowed = labels.length
    ? Object.values(choices).includes(number)
    : number >= control.minimum && number <= control.maximum;
  if (!isAllowed) {
    const allowed = labels.join(", ") || `a number from ${control.minimum} to ${control.maximum}`;
    throw new RangeError(`${name} cannot be ${String(value)}; it takes ${allowed}.`);
  }
  if (channelCount === 1 && !control.is_in_mono && number !== control.default) {
    throw new RangeError(`${name} needs a channel for each microphone, and this is mono.`);
  }
  return [control.id, number];
}

/**
 * Pairs of a KalmControl and its value. A control that is named overrides the preset.
 * @param {object} controls
 * @param {number} channelCount
 * @param {string} [preset]
 */
export function settingsOf(controls, channelCount, preset) {
  const base = preset === undefined ? {} : lookUp(tables.presets, "preset", preset).controls;
  return [...Object.entries(base), ...Object.entries(controls)]
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => setting(name, value, channelCount));
}
