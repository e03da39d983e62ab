"""Prints the bindings' speed. Run a function as a scenario:

KALM_WEB_DIR=DIR python3 tests/support/scenario.py tests/bindings/measure.py FUNCTION BUILD_DIR
"""

import ctypes
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import soundfile
from chromium import opened
from in_browser import HELPERS, bare_site, to_text, wait_until_cleaned
from in_python import package

from speech import RATE_HZ, NoisySpeech

TURN_COUNT = 5


def speech(length_s):
    return np.resize(NoisySpeech().noisy[0].astype(np.float32), length_s * RATE_HZ)


def least_s(*works, clock=time.thread_time):
    """The least time of each, as they take turns."""

    def time_s(work):
        start = clock()
        work()
        return clock() - start

    return np.min([[time_s(work) for work in works] for _ in range(TURN_COUNT)], axis=0)


def in_c(kalm, samples, **controls):
    """One call of kalm_process."""
    denoiser, output = kalm.Denoiser(RATE_HZ, **controls), np.ones_like(samples)
    channels = [ctypes.byref(ctypes.c_void_p(array.ctypes.data)) for array in (samples, output)]
    count = ctypes.c_size_t(len(samples))
    process = kalm._library.library.kalm_process
    return lambda keep=output: process(denoiser._handle, *channels, count)


def priming(kalm, samples):
    """The start of a recording's job, which is all in C."""
    library, job = kalm._library.library, ctypes.c_void_p()
    request = (samples.ctypes.data, 0, len(samples), 1, RATE_HZ, 0, None, 0, None, 0)
    kalm._library.check(library.arrays_job_new(*request, job))
    library.arrays_job_free(job)


def python(box):
    kalm = package(box)
    short, long, denoiser = speech(10), speech(120), kalm.Denoiser(RATE_HZ)
    blocks = np.split(short, 1000)
    c_s, stream_s = least_s(in_c(kalm, short), lambda: [denoiser.process(b) for b in blocks])
    print(f"Denoiser, blocks of 10 ms: {stream_s / c_s:.2f} times the C library's time")
    c_s, whole_s, priming_s = least_s(
        in_c(kalm, long, estimator="look-ahead"),
        lambda: kalm.denoise(long, RATE_HZ),
        lambda: priming(kalm, long),
    )
    print(f"denoise, 2 minutes: {whole_s / c_s:.2f} times, of which priming {priming_s / c_s:.2f}")


def two_threads(box):
    kalm = package(box)
    jobs = [speech(20)] * 2
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(2) as two:
        works = [lambda p=p: list(p.map(kalm.denoise, jobs, [RATE_HZ] * 2)) for p in (one, two)]
        one_s, two_s = least_s(*works, clock=time.perf_counter)
    print(f"Two threads: {one_s / two_s:.2f} times the throughput")


def browser(box):
    """Over stretches so short that the best of each is seldom interrupted."""
    samples = speech(3)[2 * RATE_HZ :][:4096]
    with opened(bare_site(box), script=HELPERS) as page:
        page.evaluate(
            """async (text) => {
            const ignore = () => {};
            const { instance: { exports: wasm } } = await WebAssembly.instantiateStreaming(
                fetch("kalm/kalm.wasm"), { env: new Proxy({}, { get: () => ignore }) });
            wasm._initialize();
            const web = wasm.web_new(48000, 1), samples = fromText(text);
            const block = new Float32Array(wasm.memory.buffer, wasm.web_block(web, 0));
            window.timeMs = () => {
                const start = performance.now();
                for (let i = 0; i < 2; ++i) {
                    block.set(samples);
                    wasm.web_process(web, samples.length);
                }
                return performance.now() - start;
            };
            }""",
            to_text(samples),
        )
        native = in_c(package(box), np.tile(samples, 2))
        times_ms = [
            (1000 * least_s(native)[0], page.evaluate("Math.min(...Array.from('12345', timeMs))"))
            for _ in range(60)
        ]
    c_ms, web_ms = np.percentile(times_ms, 10, axis=0)
    print(f"Chromium: {web_ms / c_ms:.2f} times the C library's time")


def an_hour(box):
    soundfile.write(box.home / "hour.wav", speech(3600), RATE_HZ)
    watch = """window.longestMs = 0;
        new PerformanceObserver((tasks) => tasks.getEntries().forEach(({ duration }) =>
            (longestMs = Math.max(longestMs, duration)))).observe({ type: "longtask" });"""
    with opened(script=watch) as page:
        page.set_default_timeout(0)
        start = time.perf_counter()
        page.set_input_files("#file", box.home / "hour.wav")
        with page.expect_download() as download:
            page.click("#save")
        wait_until_cleaned(page)
        assert soundfile.info(download.value.path()).frames == 3600 * RATE_HZ
        print(f"An hour of mono: saved after {time.perf_counter() - start:.0f} s")
        print(f"The page's longest task over 50 ms: {page.evaluate('longestMs')} ms")
