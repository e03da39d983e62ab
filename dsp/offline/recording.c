#include "recording.h"

#include "microphones.h"
#include "priming.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    BLOCK_FRAMES = 1024,
};

struct OfflineRecording {
    OfflineRequest request; // its settings and profile serve only while it is made
    size_t read_frames;
    OfflinePlayer player;
    Kalm** denoisers;
    OfflineMicrophones* microphones; // NULL unless more than two have their bleed removed
    OfflineCleaner* cleaner;
    float blocks[KALM_MAX_CHANNELS][BLOCK_FRAMES];
};

static size_t read_frames(void* source, double* frames, size_t frame_count) {
    OfflineRecording* recording = source;
    const OfflineRequest* request = &recording->request;
    const size_t count =
        offline_smaller(request->frame_count - recording->read_frames, frame_count);
    request->read(request->source, recording->read_frames, frames, count);
    recording->read_frames += count;
    for (size_t i = 0; i < count * request->channel_count; ++i) {
        frames[i] = fabs(frames[i]) <= FLT_MAX ? frames[i] : 0.0;
    }
    return count;
}

static void run(void* denoisers, size_t index, const double* input, double* output,
                size_t frame_count) {
    OfflineRecording* recording = denoisers;
    const size_t stride = recording->player.channel_count;
    const size_t channels = recording->player.channels_per_denoiser;
    float* const blocks[] = {recording->blocks[0], recording->blocks[1]};
    for (size_t done = 0; done < frame_count; done += BLOCK_FRAMES) {
        const size_t count = offline_smaller(frame_count - done, BLOCK_FRAMES);
        const size_t first = done * stride + index * channels;
        for (size_t c = 0; c < channels; ++c) {
            offline_take_channel(input + first + c, stride, recording->blocks[c], count);
        }
        kalm_process(recording->denoisers[index], (const float* const*)blocks, blocks, count);
        for (size_t c = 0; output != NULL && c < channels; ++c) {
            offline_put_channel(output + first + c, stride, recording->blocks[c], count);
        }
    }
}

static float meter(void* denoisers, size_t index, KalmMeter which) {
    return kalm_meter(((OfflineRecording*)denoisers)->denoisers[index], which);
}

static KalmStatus make_denoiser(const OfflineRequest* request, size_t channel_count, Kalm** made) {
    const KalmStatus status = kalm_new((double)request->rate_hz, (unsigned)channel_count, made);
    if (status != KALM_OK) {
        return status;
    }
    kalm_set(*made, KALM_ESTIMATOR, KALM_ESTIMATOR_LOOK_AHEAD);
    kalm_set(*made, KALM_KEEP_MUSIC, request->music == OFFLINE_MUSIC_KEEP);
    kalm_set(*made, KALM_HOLD_PROFILE, request->profile_size > 0);
    for (size_t i = 0; i < request->setting_count; ++i) {
        kalm_set(*made, request->settings[i].control, request->settings[i].value);
    }
    return kalm_load_profile(*made, request->profile, request->profile_size);
}

static KalmStatus make_player(OfflineRecording* recording) {
    const OfflineRequest* request = &recording->request;
    OfflinePlayer* player = &recording->player;
    *player = (OfflinePlayer){.rate_hz = request->rate_hz,
                              .channel_count = request->channel_count,
                              .read = read_frames,
                              .source = recording,
                              .channels_per_denoiser = request->channel_count == 2 ? 2 : 1,
                              .run = run,
                              .meter = meter,
                              .denoisers = recording};
    recording->denoisers = calloc(offline_denoiser_count(player), sizeof(Kalm*));
    KalmStatus status = recording->denoisers != NULL ? KALM_OK : KALM_ERROR_MEMORY;
    for (size_t i = 0; status == KALM_OK && i < offline_denoiser_count(player); ++i) {
        status = make_denoiser(request, player->channels_per_denoiser, &recording->denoisers[i]);
    }
    if (status != KALM_OK) {
        return status;
    }
    const Kalm* first = recording->denoisers[0];
    player->latency_frames = kalm_latency_frames(first);
    player->estimator = (KalmEstimator)kalm_get(first, KALM_ESTIMATOR);
    player->reduction_db = kalm_get(first, KALM_ENABLED) * kalm_get(first, KALM_REDUCTION_DB);
    player->listens = kalm_get(first, KALM_LISTEN) > 0.0F;
    return KALM_OK;
}

static bool prime(OfflineRecording* recording, bool removes_bleed) {
    if (removes_bleed && recording->player.channel_count == 2) {
        offline_prime_stereo_bleed(&recording->player, OFFLINE_BLEED_SEARCH_S);
        recording->read_frames = 0;
    }
    const bool has_memory = offline_prime(&recording->player, INFINITY);
    recording->read_frames = 0;
    return has_memory;
}

static KalmStatus add_microphones(OfflineRecording* recording) {
    const KalmStatus status = offline_microphones_new(&recording->player, &recording->microphones);
    if (status == KALM_OK) {
        for (size_t i = 0; i < offline_denoiser_count(&recording->player); ++i) {
            kalm_set(recording->denoisers[i], KALM_LISTEN, 0.0F);
        }
        offline_microphones_prime(recording->microphones, OFFLINE_BLEED_SEARCH_S);
        recording->read_frames = 0;
    }
    return status;
}

static KalmStatus build(OfflineRecording* recording) {
    KalmStatus status = make_player(recording);
    if (status != KALM_OK) {
        return status;
    }
    const Kalm* first = recording->denoisers[0];
    const bool removes_bleed = kalm_get(first, KALM_BLEED) * kalm_get(first, KALM_ENABLED) > 0.0F;
    if (recording->request.profile_size == 0 && !prime(recording, removes_bleed)) {
        return KALM_ERROR_MEMORY;
    }
    OfflinePlayer player = recording->player;
    if (removes_bleed && player.channel_count > 2) {
        status = add_microphones(recording);
        if (status != KALM_OK) {
            return status;
        }
        player = offline_microphones_player(recording->microphones);
    }
    recording->cleaner =
        offline_cleaner_new(&player, recording->request.music != OFFLINE_MUSIC_REMOVE);
    return recording->cleaner != NULL ? KALM_OK : KALM_ERROR_MEMORY;
}

KalmStatus offline_recording_new(const OfflineRequest* request, OfflineRecording** recording) {
    *recording = NULL;
    if (request->channel_count == 0) {
        return KALM_ERROR_CHANNELS;
    }
    OfflineRecording* made = calloc(1, sizeof *made);
    if (made == NULL) {
        return KALM_ERROR_MEMORY;
    }
    made->request = *request;
    const KalmStatus status = build(made);
    if (status == KALM_OK) {
        *recording = made;
    } else {
        offline_recording_free(made);
    }
    return status;
}

void offline_recording_free(OfflineRecording* recording) {
    if (recording == NULL) {
        return;
    }
    offline_cleaner_free(recording->cleaner);
    offline_microphones_free(recording->microphones);
    for (size_t i = 0;
         recording->denoisers != NULL && i < offline_denoiser_count(&recording->player); ++i) {
        kalm_free(recording->denoisers[i]);
    }
    free(recording->denoisers);
    free(recording);
}

OfflineCleaner* offline_recording_cleaner(OfflineRecording* recording) {
    return recording->cleaner;
}
