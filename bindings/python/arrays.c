#include "arrays.h"

#include <stdlib.h>
#include <string.h>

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

static void load(const void* array, SampleType type, size_t first, double* samples, size_t count) {
    switch (type) {
    case SAMPLE_FLOAT32:
        for (size_t i = 0; i < count; ++i) {
            samples[i] = ((const float*)array)[first + i];
        }
        break;
    case SAMPLE_FLOAT64:
        memcpy(samples, (const double*)array + first, count * sizeof *samples);
        break;
    case SAMPLE_INT16:
        for (size_t i = 0; i < count; ++i) {
            samples[i] = ((const int16_t*)array)[first + i] / int16_scale;
        }
        break;
    default:
        for (size_t i = 0; i < count; ++i) {
            samples[i] = ((const int32_t*)array)[first + i] / int32_scale;
        }
    }
}

// A sum with `rounder` has no bits for a fraction. That rounds as lrint does, but vectorises.
static inline int32_t to_integer(double sample, double scale) {
    const double rounder = 0x1.8p52;
    const double scaled = sample * scale;
    const double raised = scaled > -scale ? scaled : -scale;
    const double sum = (raised < scale - 1.0 ? raised : scale - 1.0) + rounder;
    return (int32_t)(sum - rounder);
}

static void store(void* array, SampleType type, size_t first, const double* samples, size_t count) {
    switch (type) {
    case SAMPLE_FLOAT32:
        offline_take_channel(samples, 1, (float*)array + first, count);
        break;
    case SAMPLE_FLOAT64:
        memcpy((double*)array + first, samples, count * sizeof *samples);
        break;
    case SAMPLE_INT16:
        for (size_t i = 0; i < count; ++i) {
            ((int16_t*)array)[first + i] = (int16_t)to_integer(samples[i], int16_scale);
        }
        break;
    default:
        for (size_t i = 0; i < count; ++i) {
            ((int32_t*)array)[first + i] = to_integer(samples[i], int32_scale);
        }
    }
}

static void convert_and_process(Kalm* kalm, size_t channel_count, SampleType type, void* samples,
                                size_t frame_count) {
    double frames[KALM_MAX_CHANNELS * BLOCK_FRAMES];
    float blocks[KALM_MAX_CHANNELS][BLOCK_FRAMES];
    float* const channels[] = {blocks[0], blocks[1]};
    for (size_t done = 0; done < frame_count; done += BLOCK_FRAMES) {
        const size_t count = offline_smaller(frame_count - done, BLOCK_FRAMES);
        load(samples, type, done * channel_count, frames, count * channel_count);
        for (size_t c = 0; c < channel_count; ++c) {
            offline_take_channel(frames + c, channel_count, blocks[c], count);
        }
        kalm_process(kalm, (const float* const*)channels, channels, count);
        for (size_t c = 0; c < channel_count; ++c) {
            offline_put_channel(frames + c, channel_count, blocks[c], count);
        }
        store(samples, type, done * channel_count, frames, count * channel_count);
    }
}

void arrays_process(Kalm* kalm, int channel_count, SampleType type, void* samples,
                    int frame_count) {
    if (channel_count == 1 && type == SAMPLE_FLOAT32) {
        kalm_process(kalm, &(const float*){samples}, &(float*){samples}, (size_t)frame_count);
    } else {
        convert_and_process(kalm, (size_t)channel_count, type, samples, (size_t)frame_count);
    }
}

static void read_frames(void* source, size_t first_frame, double* frames, size_t frame_count) {
    const ArraysJob* job = source;
    load(job->input, job->type, first_frame * job->channel_count, frames,
         frame_count * job->channel_count);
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
    OfflineStretch stretch = {.frame_count = 1};
    while (job->done_frames < end_frame && stretch.frame_count > 0) {
        if (!offline_cleaner_next(offline_recording_cleaner(job->recording), &stretch)) {
            return KALM_ERROR_MEMORY;
        }
        if (output != NULL) {
            store(output, job->type, job->done_frames * job->channel_count, stretch.wet,
                  stretch.frame_count * job->channel_count);
        }
        job->done_frames += stretch.frame_count;
    }
    return KALM_OK;
}

OfflineSummary arrays_job_summary(ArraysJob* job) {
    return offline_cleaner_summary(offline_recording_cleaner(job->recording));
}
