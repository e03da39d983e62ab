#include "job/learning.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEP_FRAMES = 1024,
};

static const double shortest_noise_s = 0.1;
// Until the analysis window is full, the noise would measure too low.
static const double window_s = 0.032;

// Reads up to frame_count frames, through the rack if there is one. Returns how many there were.
static size_t feed(Reader* reader, Rack* rack, size_t frame_count) {
    double* samples = allocate(STEP_FRAMES * (size_t)reader->info.channels, sizeof(double));
    size_t done = 0;
    for (size_t count = 1; done < frame_count && count > 0; done += count) {
        count = reader_read(reader, samples, smaller(STEP_FRAMES, frame_count - done));
        if (rack) {
            rack_run(rack, samples, NULL, count);
        }
    }
    free(samples);
    return done;
}

static bool measure(Reader* reader, Rack* rack, double start_s, double end_s, Failure* failure) {
    const double rate_hz = reader->info.samplerate;
    const size_t start = (size_t)llrint(start_s * rate_hz);
    const size_t end = isinf(end_s) ? SIZE_MAX : (size_t)llrint(end_s * rate_hz);
    size_t position = feed(reader, NULL, start);
    position += feed(reader, rack, smaller((size_t)(window_s * rate_hz), end - position));
    rack_set(rack, "learn", 1);
    position += feed(reader, rack, end - position);
    // A length that was rounded up to hundredths still counts as the end.
    if (!isinf(end_s) && ((double)position < (end_s - 0.01) * rate_hz || position < start)) {
        return FAIL(failure, "--learn %g:%g reaches past its end at %.2f s", start_s, end_s,
                    (double)position / rate_hz);
    }
    if ((double)(position - start + 1) < shortest_noise_s * rate_hz) {
        return FAIL(failure, "%.3f s of noise is too short to learn from; give at least %g s",
                    (double)(position - start) / rate_hz, shortest_noise_s);
    }
    return rack_reading(rack, "has_profile") > 0 ||
           FAIL(failure, "the noise to learn from is digital silence");
}

static bool learn(const Recipe* recipe, Reader* reader, double start_s, double end_s,
                  NoiseProfile* profile, Failure* failure) {
    Rack rack = {0};
    const bool learned = recipe_build_plain(recipe, &reader->info, &rack, failure) &&
                         measure(reader, &rack, start_s, end_s, failure);
    if (learned) {
        profile->states = allocate(rack.effect_count, sizeof(LilvState*));
        for (; profile->count < rack.effect_count; ++profile->count) {
            profile->states[profile->count] = effect_save(rack.effects[profile->count]);
        }
    } else {
        failure_name(failure, reader->name);
    }
    rack_release(&rack);
    return learned;
}

bool learn_from_span(const Recipe* recipe, Reader* input, NoiseProfile* profile, Failure* failure) {
    const Options* options = recipe->options;
    return learn(recipe, input, options->learn_start_s, options->learn_end_s, profile, failure) &&
           reader_rewind(input, failure);
}

bool learn_from_file(const Recipe* recipe, const char* path, NoiseProfile* profile,
                     Warnings* warnings, Failure* failure) {
    Reader* reader = reader_open(path, failure);
    if (!reader) {
        return false;
    }
    reader_commit(reader);
    const bool learned = learn(recipe, reader, 0, INFINITY, profile, failure) &&
                         reader_verdict(reader, warnings, failure);
    reader_close(reader);
    return learned;
}
