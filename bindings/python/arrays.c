#include "arrays.h"

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK_FRAMES = 512,
};

struct ArraysJob {
    const void* input;
    SampleType type;
    size_t channel_count;
    size_t done_frames;
    OfflineRecording* recording;
};

static const double int16_scale = 32768.0;
static const double int32_scale = 2147483648.0;

static inline double load(const void* array, SampleType type, size_t index) {
    switch (type) {
    case SAMPLE_FLOAT32:
        return ((const float*)array)[index];
    case SAMPLE_FLOAT64:
        return ((const double*)array)[index];
    case SAMPLE_INT16:
        return ((const int16_t*)array)[index] / int16_scale;
    default:
        return ((const int32_t*)array)[index] / int32_scale;
    }
}

static inline long to_integer(double sample, double scale) {
    const double scaled = sample * scale;
    return lrint(scaled < -scale ? -scale : scaled > scale - 1.0 ? scale - 1.0 : scaled);
}

static inline void store(void* array, SampleType type, size_t index, double sample) {
    switch (type) {
    case SAMPLE_FLOAT32:
        ((float*)array)[index] = (float)sample;
        break;
    case SAMPLE_FLOAT64:
        ((double*)array)[index] = sample;
        break;
    case SAMPLE_INT16:
        ((int16_t*)array)[index] = (int16_t)to_integer(sample, int16_scale);
        break;
    default:
        ((int32_t*)array)[index] = (int32_t)to_integer(sample, int32_scale);
    }
}

void arrays_process(Kalm* kalm, size_t channel_count, SampleType type, void* samples,
                    size_t frame_count) {
    if (channel_count == 1 && type == SAMPLE_FLOAT32) {
        kalm_process(kalm, &(const float*){samples}, &(float*){samples}, frame_count);
        return;
    }
    float blocks[KALM_MAX_CHANNELS][BLOCK_FRAMES];
    float* const channels[] = {blocks[0], blocks[1]};
    for (size_t done = 0; done < frame_count; done += BLOCK_FRAMES) {
        const size_t count = frame_count - done < BLOCK_FRAMES ? frame_count - done : BLOCK_FRAMES;
        for (size_t c = 0; c < channel_count; ++c) {
            for (size_t i = 0; i < count; ++i) {
                blocks[c][i] = (float)load(samples, type, (done + i) * channel_count + c);
            }
        }
        kalm_process(kalm, (const float* const*)channels, channels, count);
        for (size_t c = 0; c < channel_count; ++c) {
            for (size_t i = 0; i < count; ++i) {
                store(samples, type, (done + i) * channel_count + c, blocks[c][i]);
            }
        }
    }
}

static void read_frames(void* source, size_t first_frame, double* frames, size_t frame_count) {
    const ArraysJob job = *(const ArraysJob*)source;
    for (size_t i = 0; i < frame_count * job.channel_count; ++i) {
        frames[i] = load(job.input, job.type, first_frame * job.channel_count + i);
    }
}

KalmStatus arrays_job_new(const void* input, SampleType type, size_t frame_count,
                          size_t channel_count, size_t rate_hz, OfflineMusic music,
                          const OfflineSetting* settings, size_t setting_count,
                          const uint8_t* profile, size_t profile_size, ArraysJob** job) {
    *job = malloc(sizeof **job);
    if (*job == NULL) {
        return KALM_ERROR_MEMORY;
    }
    **job = (ArraysJob){.input = input, .type = type, .channel_count = channel_count};
    const OfflineRequest request = {rate_hz,  channel_count, frame_count, read_frames, *job, music,
                                    settings, setting_count, profile,     profile_size};
    const KalmStatus status = offline_recording_new(&request, &(*job)->recording);
    if (status != KALM_OK) {
        free(*job);
        *job = NULL;
    }
    return status;
}

void arrays_job_free(ArraysJob* job) {
    if (job != NULL) {
        offline_recording_free(job->recording);
        free(job);
    }
}

KalmStatus arrays_job_run(ArraysJob* job, void* output, size_t end_frame) {
    const SampleType type = job->type;
    OfflineStretch stretch = {.frame_count = 1};
    while (job->done_frames < end_frame && stretch.frame_count > 0) {
        if (!offline_cleaner_next(offline_recording_cleaner(job->recording), &stretch)) {
            return KALM_ERROR_MEMORY;
        }
        const size_t first = job->done_frames * job->channel_count;
        const size_t count = output != NULL ? stretch.frame_count * job->channel_count : 0;
        for (size_t i = 0; i < count; ++i) {
            store(output, type, first + i, stretch.wet[i]);
        }
        job->done_frames += stretch.frame_count;
    }
    return KALM_OK;
}

OfflineSummary arrays_job_summary(ArraysJob* job) {
    return offline_cleaner_summary(offline_recording_cleaner(job->recording));
}
