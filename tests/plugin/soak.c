// Hours of varied audio through one instance: a passage comes out after them as it did before, with
// the same delay and memory.
// Usage: kalm_soak [HOURS [RATE_HZ [ESTIMATOR]]]
#include "check.h"
#include "expect.h"
#include "host.h"
#include "signals.h"

#include <malloc.h>
#include <math.h>
#include <string.h>
#include <sys/resource.h>

enum {
    BLOCK_FRAMES = 256,
    HOPS_PER_FRAME = 4,
    // The noise tracker restarts its running minimum after so many whole frames (`minimum_frames`
    // in analyser.c). Where that falls among the words moves their SNR by tenths of a dB, so every
    // passage gives the tracker a whole number of these cycles.
    TRACKER_CYCLE_HOPS = 94,
    PASSAGE_HOPS = 16 * TRACKER_CYCLE_HOPS, // 12 s
    // Played before each reading, so that what came before is forgotten.
    SETTLING_PASSAGES = 4,
};

static const double pause_s = 3.0;

typedef struct {
    size_t hop_frames;
    Clip speech;
    Clip noises[2];
    Clip input;
    Clip output;
} Material;

typedef struct {
    double delay_frames;
    double snr_db;
    double pause_drop_db;
    double heap_bytes;
    double resident_kib;
} Reading;

// Statistical's delay is one frame.
static size_t find_hop_frames(double rate_hz) {
    Host* host = host_open(bundle_variant("mono", KALM_ESTIMATOR_STATISTICAL), rate_hz);
    const size_t latency = (size_t)*host_port(host, "latency");
    host_close(host);
    CHECK(latency % HOPS_PER_FRAME == 0);
    return latency / HOPS_PER_FRAME;
}

static Material prepare(double rate_hz) {
    const size_t hop_frames = find_hop_frames(rate_hz);
    const Clip speech =
        clip_frames(clip_speech(rate_hz, pause_s, 15.0), 0, PASSAGE_HOPS * hop_frames);
    return (Material){
        hop_frames,
        speech,
        {clip_white_noise(rate_hz, 30.0, -36.0, 1), clip_rumble(rate_hz, 30.0, -36.0, 2)},
        clip_like(speech),
        clip_like(speech)};
}

static void mix(const Material* material, float speech_gain, const float* noise, float noise_gain) {
    for (size_t i = 0; i < material->input.frame_count; i++) {
        material->input.channels[0][i] =
            speech_gain * material->speech.channels[0][i] + noise_gain * noise[i];
    }
}

// The tracker skips each frame that holds a silent hop. Leaving one hop less than a frame makes
// that a whole passage of frames.
static void mute(const Material* material) {
    const size_t kept = (HOPS_PER_FRAME - 1) * material->hop_frames;
    memset(material->input.channels[0] + kept, 0,
           (material->input.frame_count - kept) * sizeof(float));
}

static void play(Host* host, const Material* material) {
    const Clip input = material->input;
    for (size_t done = 0; done < input.frame_count; done += BLOCK_FRAMES) {
        const size_t count = (size_t)fmin(BLOCK_FRAMES, (double)(input.frame_count - done));
        host_run(host, clip_frames(input, done, count), clip_frames(material->output, done, count));
    }
    CHECK(clip_peak(material->output) < 8.0 && host_meters_in_range(host));
}

static float random_gain(Random* random) {
    return (float)pow(10.0, 2.0 * random_uniform(random) - 1.5);
}

// Other noise and other levels each time, with now and then no voice, next to no noise, or a mute.
static void play_varied(Host* host, const Material* material, unsigned number, Random* random) {
    const Clip noise = material->noises[random_uniform(random) < 0.5];
    const size_t start = (size_t)(random_uniform(random) *
                                  (double)(noise.frame_count - material->input.frame_count));
    const float speech_gain = number % 5 == 0 ? 0.0F : random_gain(random);
    const float noise_gain = number % 7 == 0 ? 1e-4F : random_gain(random);
    mix(material, speech_gain, noise.channels[0] + start, noise_gain);
    if (number % 11 == 0) {
        mute(material);
    }
    play(host, material);
}

static Reading play_measured(Host* host, const Material* material) {
    mix(material, 1.0F, material->noises[0].channels[0], 1.0F);
    for (unsigned i = 0; i <= SETTLING_PASSAGES; i++) {
        play(host, material);
    }
    const size_t latency = (size_t)*host_port(host, "latency");
    const Clip output =
        clip_frames(material->output, latency, material->output.frame_count - latency);
    const size_t delay = clip_delay_frames(clip_part(material->input, 4.0, 4.5),
                                           clip_part(material->output, 4.0, 5.0), 2 * latency);
    CHECK(delay == latency);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const struct mallinfo2 heap = mallinfo2();
    return (Reading){(double)delay,
                     clip_snr_db(clip_frames(material->speech, 0, output.frame_count), output),
                     clip_drop_db(material->input, output, 1.0, pause_s - 0.1),
                     (double)(heap.uordblks + heap.hblkhd), (double)usage.ru_maxrss};
}

static void expect_unchanged(const char* what, double first, double last, double tolerance) {
    printf("%s: %.9g before, %.9g after\n", what, first, last);
    expect_within("change", last - first, -tolerance, tolerance);
}

int main(int argc, char** argv) {
    const double hours = argc > 1 ? strtod(argv[1], NULL) : 24.0;
    const double rate_hz = argc > 2 ? strtod(argv[2], NULL) : 48000.0;
    const Variant variant =
        argc > 3 ? bundle_variant("mono", strtof(argv[3], NULL)) : bundle_default_variant("mono");
    const Material material = prepare(rate_hz);
    const Clip first_output = clip_scaled(material.speech, 1.0); // written to, hence resident
    Host* host = host_open(variant, rate_hz);
    expect_case("%s, %g h at %g Hz", variant.name, hours, rate_hz);

    const Reading first = play_measured(host, &material);
    memcpy(first_output.channels[0], material.output.channels[0],
           first_output.frame_count * sizeof(float));
    Random random = {1};
    for (unsigned number = 1; number <= 3600.0 * hours / clip_length_s(material.input); number++) {
        play_varied(host, &material, number, &random);
    }
    const Reading last = play_measured(host, &material);
    host_close(host);

    expect_unchanged("delay in frames", first.delay_frames, last.delay_frames, 0.0);
    expect_unchanged("SNR in dB", first.snr_db, last.snr_db, 0.1);
    expect_unchanged("drop in a pause in dB", first.pause_drop_db, last.pause_drop_db, 0.2);
    expect_unchanged("heap in bytes", first.heap_bytes, last.heap_bytes, 0.0);
    expect_unchanged("peak resident KiB", first.resident_kib, last.resident_kib, 256.0);
    expect_at_least("dB by which the two outputs agree", clip_snr_db(first_output, material.output),
                    70.0);
    return expect_status();
}
