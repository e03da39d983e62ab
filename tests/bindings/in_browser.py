"""The web module and the page in Chromium, against the C library through the Python package."""

import base64
import io
import json
import re
import shutil
import tarfile
from pathlib import Path

import numpy as np
import soundfile
from chromium import WEB_DIR, opened, screenshot
from in_python import package
from playwright.sync_api import expect

from speech import RATE_HZ, NoisySpeech, level_db, read

# Arrays cross as text, which is far quicker than as lists of numbers.
HELPERS = """
window.fromText = (text) => new Float32Array(Uint8Array.fromBase64(text).buffer);
window.toText = (samples) => new Uint8Array(samples.buffer).toBase64();
"""

# Puts an analyser behind whatever the page plays.
LOUDSPEAKER = """
const connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (target, ...rest) {
  if (target instanceof AudioDestinationNode) {
    window.loudspeaker = target.analyser ??= new AnalyserNode(this.context);
    connect.call(this, target.analyser);
  }
  return connect.call(this, target, ...rest);
};
window.hearLevel = async (lowDb, highDb) => {
  for (let streak = 0, tries = 0; streak < 5; await new Promise((wake) => setTimeout(wake, 40))) {
    const samples = new Float32Array(2048);
    window.loudspeaker?.getFloatTimeDomainData(samples);
    const db = 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
    streak = db > lowDb && db < highDb ? streak + 1 : 0;
    if (++tries > 1000) throw new Error(`it plays at ${db} dB, not ${lowDb} to ${highDb}`);
  }
};
"""


def to_text(samples):
    return base64.b64encode(samples.astype(np.float32).tobytes()).decode()


def from_texts(texts):
    return np.array([np.frombuffer(base64.b64decode(text), np.float32) for text in texts])


def check_alike(sound, reference, least_db=60):
    assert sound.shape == reference.shape, f"{sound.shape} is not {reference.shape}"
    snr_db = level_db(reference) - level_db(sound - reference)
    print(f"alike to {snr_db:.0f} dB")
    assert snr_db > least_db


def bare_site(box):
    """An empty page beside the package, as an application would have it."""
    shutil.copytree(WEB_DIR / "site/module", box.home / "site/kalm")
    shutil.copy(Path(__file__).with_name("tape.js"), box.home / "site")
    return box.write("site/index.html", '<link rel="icon" href="data:,">').parent


def write_hiss(path, length_s):
    """At -30 dBFS."""
    soundfile.write(path, np.random.default_rng(1).normal(0, 0.0316, length_s * RATE_HZ), RATE_HZ)
    return path


def wait_until_cleaned(page):
    expect(page.locator("#status")).to_have_text(re.compile("Cleaned"))


def save(page):
    with page.expect_download() as download:
        page.click("#save")
    return download.value.suggested_filename, read(download.value.path())


def brightness(page, canvas):
    return page.locator(canvas).evaluate(
        """({width, height}, id) => document.querySelector(id).getContext("2d")
            .getImageData(0, 0, width, height).data
            .reduce((sum, part, i) => sum + (i % 4 == 1 ? part : 0), 0) / width / height""",
        canvas,
    )


def packed(box):
    box.run("npm", "pack", "--offline", "--no-update-notifier", WEB_DIR / "site/module")
    (archive,) = box.home.glob("kalm-denoise-*.tgz")
    print(f"{archive.name} has {archive.stat().st_size} bytes")
    assert archive.stat().st_size < 1_500_000
    with tarfile.open(archive) as files:
        names = {Path(name).name for name in files.getnames()}
    assert {"kalm.js", "kalm.wasm", "processor.js", "tables.js", "LICENSE"} <= names

    # The manual's example, and every control, must pass the package's types; a wrong one must not.
    installed = box.home / "node_modules/kalm-denoise"
    installed.mkdir(parents=True)
    box.run("tar", "-xf", archive, "--strip-components=1", "-C", installed)
    example = re.search(r"```js\n(.*?)```", (installed / "README.md").read_text(), re.S)[1]
    controls = json.dumps(package(box).CONTROLS)
    box.write(
        "call.ts",
        f"""{example}
        const names: (keyof import("kalm-denoise").KalmControls)[] = {controls};
        // @ts-expect-error
        kalm.set({{ reduction: "much" }});""",
    )
    options = "--strict --noEmit --target es2020 --module es2022 --moduleResolution node"
    box.run("tsc", *options.split(), "--skipLibCheck", "call.ts")


def node(box):
    kalm = package(box)
    noisy = NoisySpeech(2).noisy[:, RATE_HZ : 3 * RATE_HZ]
    render = """async ([texts, rate, options]) => {
        const { KalmNode } = await import("./kalm/kalm.js");
        const channels = texts.map(fromText);
        const context = new OfflineAudioContext(channels.length, channels[0].length, rate);
        const buffer = context.createBuffer(channels.length, context.length, rate);
        channels.forEach((samples, i) => buffer.copyToChannel(samples, i));
        const source = new AudioBufferSourceNode(context, { buffer });
        window.kalm = await KalmNode.create(context, { channels: channels.length, ...options });
        source.connect(kalm).connect(context.destination);
        source.start();
        const { latencyFrames } = await kalm.status();
        const result = await context.startRendering();
        return [latencyFrames, channels.map((_, i) => toText(result.getChannelData(i)))];
    }"""
    with opened(bare_site(box), script=HELPERS) as page:
        assert not page.evaluate("crossOriginIsolated")
        for samples, rate_hz, options in [
            (noisy[:1], 48000, {}),
            (noisy, 44100, {"estimator": "look-ahead", "dereverb": 60, "bleed": True}),
            (noisy[:1, ::3], 16000, {"preset": "gentle", "low_latency": True}),
        ]:
            latency, texts = page.evaluate(render, [list(map(to_text, samples)), rate_hz, options])
            denoiser = kalm.Denoiser(rate_hz, len(samples), **options)
            assert latency == denoiser.latency
            check_alike(from_texts(texts), denoiser.process(samples.T).T)

        for options, words in [
            ({"reduce": 3}, 'no control "reduce"'),
            ({"constructor": 3}, 'no control "constructor"'),
            ({"reduction": 61}, "from 0 to 60"),
            ({"reduction": None}, "reduction cannot be null"),
            ({"estimator": "best"}, "Statistical"),
            ({"preset": "loud"}, 'no preset "loud"'),
            ({"bleed": True}, "this is mono"),
            ({"channels": 3}, "1 or 2"),
        ]:
            attempt = "(options) => kalm.constructor.create(kalm.context, options).catch(String)"
            assert words in page.evaluate(attempt, options)
        assert "closed" in page.evaluate("kalm.close(), kalm.status().catch(String)")


def allocates_nothing(box):
    script = Path(__file__).with_name("garbage.mjs")
    printed = box.run("node", "--expose-gc", "--single-threaded", script, WEB_DIR / "site/module")
    seconds = [int(line) for line in printed.split()]
    print(seconds)
    # Until the loops are compiled, V8 boxes their numbers.
    assert len(seconds) == 10 and max(map(abs, seconds[5:])) < 375


def microphone(box):
    kalm = package(box)
    site = bare_site(box)
    with opened(site, NoisySpeech().write(box.home / "microphone.wav"), script=HELPERS) as page:
        texts, meters = page.evaluate("""async () => {
            const { KalmNode } = await import("./kalm/kalm.js");
            const context = new AudioContext({ sampleRate: 48000, latencyHint: "playback" });
            // So that the node and the tape start on the same frame.
            await context.suspend();
            await context.audioWorklet.addModule("tape.js");
            const kalm = await KalmNode.create(context);
            const tape = new AudioWorkletNode(context, "tape", { numberOfInputs: 2, channelCount: 1,
                channelCountMode: "explicit", processorOptions: { frameCount: 128 * 1500 } });
            const stream = await navigator.mediaDevices.getUserMedia({ audio: {
                autoGainControl: false, echoCancellation: false, noiseSuppression: false } });
            const source = context.createMediaStreamSource(stream);
            source.connect(tape, 0, 0);
            source.connect(kalm).connect(tape, 0, 1).connect(context.destination);
            await kalm.status();
            context.resume();
            const { data } = await new Promise((resolve) => (tape.port.onmessage = resolve));
            return [data.map(toText), (await kalm.status()).meters];
        }""")
    heard, cleaned = from_texts(texts)
    assert level_db(heard) > -40, "the microphone was silent"
    check_alike(cleaned, kalm.Denoiser(RATE_HZ).process(heard), least_db=50)
    assert -60 < meters["noise_level"] < -20, meters

    with opened(microphone=write_hiss(box.home / "hiss.wav", 5), script=LOUDSPEAKER) as page:
        page.click("#microphone")
        expect(page.locator("#microphone")).to_have_attribute("aria-pressed", "true")
        page.evaluate("hearLevel(-120, -50)")
        screenshot(page, "microphone")
        assert brightness(page, "#before") > 2 * brightness(page, "#after") > 0
        page.check("[value=before]")
        page.evaluate("hearLevel(-32, -28)")
        page.click("#microphone")
        expect(page.locator("#status")).to_have_text("The microphone is off")


def page_cleans(box):
    kalm = package(box)
    speech = NoisySpeech(2)
    name = "<img src=x onerror=alert(1)> & ünï.take 2"
    with opened() as page:
        page.set_input_files("#file", speech.write(box.home / f"{name}.wav"))
        wait_until_cleaned(page)
        expect(page.locator("#name")).to_have_text(f"{name}.wav")
        assert brightness(page, "#before") > 2 * brightness(page, "#after") > 0
        saved_name, saved = save(page)
        assert saved_name.endswith("& ünï.take 2-clean.wav"), saved_name
        check_alike(saved, kalm.denoise(speech.noisy.T, RATE_HZ).T)

        # The second change comes while the first is at work.
        page.fill("#reduction", "12")
        page.fill("#dereverb", "70")
        wait_until_cleaned(page)
        check_alike(
            save(page)[1], kalm.denoise(speech.noisy.T, RATE_HZ, reduction=12, dereverb=70).T
        )

        # A dropped file, at another rate, whose peaks are past the full scale.
        file = io.BytesIO()
        soundfile.write(file, 4 * speech.clean[0, 72000:116100], 44100, "FLOAT", format="WAV")
        page.fill("#reduction", "0")
        page.evaluate(
            """(text) => {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([Uint8Array.fromBase64(text)], "dropped"));
                document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }""",
            base64.b64encode(file.getvalue()).decode(),
        )
        expect(page.locator("#name")).to_have_text("dropped")
        wait_until_cleaned(page)
        saved_name, saved = save(page)
        assert (saved_name, saved.shape) == ("dropped-clean.wav", (1, RATE_HZ))
        assert 1 <= np.sum(np.abs(saved) > 0.9999) <= 2


def page_decodes_apart(box):
    # Chromium copies a decoded sound in one task, which the page must not wait for.
    long_task = """BaseAudioContext.prototype.decodeAudioData = () => {
            console.log("decoding");
            for (;;);
        };"""
    with opened(script=long_task) as page:
        with page.expect_console_message(lambda message: message.text == "decoding"):
            page.set_input_files("#file", write_hiss(box.home / "hiss.wav", 1))
        page.fill("#reduction", "6")
        expect(page.locator("#reduction-value")).to_have_text("6 dB")
        expect(page.locator("#status")).to_have_text("Reading")


def page_plays(box):
    with opened(script=LOUDSPEAKER) as page:
        page.fill("#reduction", "6")
        page.set_input_files("#file", write_hiss(box.home / "hiss.wav", 40))
        page.click("#play")
        page.evaluate("hearLevel(-37, -35)")
        page.check("[value=before]")
        page.evaluate("hearLevel(-31, -29)")
        page.fill("#reduction", "2")
        page.check("[value=removed]")
        page.evaluate("hearLevel(-45, -42.5)")
        page.fill("#position", "39.5")
        expect(page.locator("#play")).to_have_text("Play")
        expect(page.locator("#time")).to_have_text("0:00 of 0:40")


def page_refuses(box):
    # 71 minutes, at the lowest rate that Chromium decodes.
    soundfile.write(box.home / "long.wav", np.zeros(71 * 60 * 3000, np.int16), 3000, "PCM_U8")
    with opened() as page:
        page.set_input_files("#file", write_hiss(box.home / "good.wav", 1))
        wait_until_cleaned(page)
        for path, words in [
            (box.write("<b>notes.wav", "no sound"), "cannot decode <b>notes.wav"),
            (box.write("empty.mp3", ""), "empty.mp3 is empty"),
            (box.home / "long.wav", "long.wav is too long. The page takes up to 70 minutes"),
        ]:
            page.set_input_files("#file", path)
            expect(page.locator("#error")).to_contain_text(words)
        # The second comes while the first is being read.
        page.evaluate("""() => {
            for (const name of ["first", "second"]) {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File(["no sound"], name));
                document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
            }
        }""")
        expect(page.locator("#error")).to_contain_text("cannot decode")
        wait_until_cleaned(page)
        expect(page.locator("iframe")).to_have_count(0)
        assert save(page)[0] == "good-clean.wav"
        page.click("#microphone")
        expect(page.locator("#error")).to_contain_text("The microphone did not open")


def page_by_keyboard(box):
    with opened(width=320) as page:

        def tab_to(selector):
            for _ in range(8):
                page.keyboard.press("Tab")
                if page.locator(f"{selector}:focus").count():
                    return
            raise AssertionError(f"Tab does not reach {selector}")

        tab_to("#demo")
        page.keyboard.press("Enter")
        wait_until_cleaned(page)
        tab_to("#position")
        tab_to("[value=after]")
        page.keyboard.press("ArrowRight")
        expect(page.locator("[value=removed]")).to_be_checked()
        tab_to("#play")
        page.keyboard.press("Space")
        expect(page.locator("#time")).to_have_text(re.compile("^0:0[1-9]"))
        page.keyboard.press("Space")
        tab_to("#save")
        tab_to("#reduction")
        page.keyboard.press("ArrowLeft")
        expect(page.locator("#reduction-value")).to_have_text("59 dB")
        wait_until_cleaned(page)
        assert page.evaluate("document.documentElement.scrollWidth") == 320
        screenshot(page, "phone")
        page.set_viewport_size({"width": 1000, "height": 860})
        screenshot(page, "desktop")
