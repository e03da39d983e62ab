// The driver, with the real denoiser.
#include "offline/recording.h"

#include "check.h"
#include "signals.h"

#include <math.h>

enum {
    RATE_HZ = 16000,
    FRAME_COUNT = RATE_HZ + 7,
    MOST_CHANNELS = 3,
};

typedef struct {
    const float* channels[MOST_CHANNELS];
    size_t channel_count;
} Source;

static void read_frames(void* context, size_t first_frame, double* frames, size_t frame_count) {
    const Source* source = context;
    CHECK(first_frame + frame_count <= FRAME_COUNT);
    for (size_t i = 0; i < frame_count * source->channel_count; ++i) {
        frames[i] =
            source->channels[i % source->channel_count][first_frame + i / source->channel_count];
    }
}

static OfflineRequest request_for(Source* source) {
    return (OfflineRequest){.rate_hz = RATE_HZ,
                            .channel_count = source->channel_count,
                            .frame_count = FRAME_COUNT,
                            .read = read_frames,
                            .source = source};
}

// Returns the last channel.
static float* clean(OfflineRequest request, double* noise_dbfs) {
    OfflineRecording* recording = NULL;
    CHECK(offline_recording_new(&request, &recording) == KALM_OK);
    float* output = signal_new(FRAME_COUNT);
    size_t done = 0;
    OfflineStretch stretch;
    do {
        CHECK(offline_cleaner_next(offline_recording_cleaner(recording), &stretch));
        for (size_t i = 0; i < stretch.frame_count; ++i) {
            output[done++] = (float)stretch.wet[(i + 1) * request.channel_count - 1];
        }
    } while (stretch.frame_count > 0);
    CHECK(done == FRAME_COUNT);
    *noise_dbfs = offline_cleaner_summary(offline_recording_cleaner(recording)).noise_dbfs;
    offline_recording_free(recording);
    return output;
}

static KalmStatus refusal(OfflineRequest request) {
    OfflineRecording* recording = NULL;
    const KalmStatus status = offline_recording_new(&request, &recording);
    CHECK(recording == NULL);
    return status;
}

int main(void) {
    Random random = {1};
    float* noise = signal_new(FRAME_COUNT);
    float* other = signal_new(FRAME_COUNT);
    signal_add_white_noise(noise, FRAME_COUNT, 0.01, &random);
    signal_add_white_noise(other, FRAME_COUNT, 0.1, &random);
    other[100] = NAN;
    Source mono = {{noise}, 1};
    double noise_dbfs = 0.0;

    // Noise falls from the first sample on.
    float* alone = clean(request_for(&mono), &noise_dbfs);
    CHECK_RANGE(signal_rms_db(alone, RATE_HZ / 10), -140, -60);
    CHECK_NEAR(noise_dbfs, -40, 2);

    // Of three channels, each is cleaned as if it were alone.
    float* third = clean(request_for(&(Source){{other, other, noise}, 3}), &noise_dbfs);
    CHECK_RANGE(signal_snr_db(alone, third, FRAME_COUNT), 200, INFINITY);

    // With no reduction, the input comes back, and NaN as silence.
    OfflineRequest request = request_for(&(Source){{noise, other}, 2});
    request.settings = &(OfflineSetting){KALM_REDUCTION_DB, 0};
    request.setting_count = 1;
    float* untouched = clean(request, &noise_dbfs);
    for (size_t i = 0; i < FRAME_COUNT; ++i) {
        CHECK(untouched[i] == (i == 100 ? 0.0F : other[i]));
    }

    CHECK(refusal((OfflineRequest){.rate_hz = 7999, .channel_count = 1}) == KALM_ERROR_RATE);
    CHECK(refusal((OfflineRequest){.rate_hz = RATE_HZ}) == KALM_ERROR_CHANNELS);
    request.profile = (const uint8_t*)"no profile";
    request.profile_size = 10;
    CHECK(refusal(request) == KALM_ERROR_PROFILE_DAMAGED);

    free(noise);
    free(other);
    free(alone);
    free(third);
    free(untouched);
    return 0;
}
