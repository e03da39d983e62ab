// The script of the frame that a Sound makes. It is no module, since one would need CORS here.

onmessage = ({ ports: [port] }) => {
  /** @type {AudioBuffer} */
  let decoded;

  /**
   * @param {Blob} file
   * @param {number} rateHz
   */
  async function decode(file, rateHz) {
    decoded = await new OfflineAudioContext(1, 1, rateHz).decodeAudioData(await file.arrayBuffer());
    return [decoded.length, decoded.numberOfChannels];
  }

  port.onmessage = ({ data: { file, rateHz, start, count } }) => {
    if (file) {
      decode(file, rateHz).then(
        (size) => port.postMessage(size),
        () => port.postMessage(null),
      );
      return;
    }
    const piece = Array.from({ length: decoded.numberOfChannels }, () => new Float32Array(count));
    piece.forEach((samples, channel) => decoded.copyFromChannel(samples, channel, start));
    port.postMessage(piece);
  };
};
