#include "module.h"

#include <stdlib.h>

_Static_assert(WEB_BLOCK_FRAMES >= KALM_MAX_RATE_HZ / PASSAGE_READINGS_PER_S, "too short a block");

struct WebModule {
    float block[WEB_MOST_CHANNELS][WEB_BLOCK_FRAMES];
    Kalm* denoiser;
    KalmSpectrum spectrum;
    OfflineSetting settings[WEB_MOST_SETTINGS];
    OfflineRequest request;
    OfflineRecording* job;
};

static void read_frames(void* source, size_t first_frame, double* frames, size_t frame_count) {
    const WebModule* web = source;
    const size_t channels = web->request.channel_count;
    for (size_t done = 0; done < frame_count; done += WEB_BLOCK_FRAMES) {
        const size_t left = frame_count - done;
        const size_t count = left < WEB_BLOCK_FRAMES ? left : WEB_BLOCK_FRAMES;
        web_read(first_frame + done, count);
        for (size_t c = 0; c < channels; ++c) {
            offline_put_channel(frames + done * channels + c, channels, web->block[c], count);
        }
    }
}

WebModule* web_new(size_t rate_hz, size_t channel_count) {
    WebModule* web = channel_count <= WEB_MOST_CHANNELS ? calloc(1, sizeof *web) : NULL;
    const size_t live_count = channel_count < KALM_MAX_CHANNELS ? channel_count : KALM_MAX_CHANNELS;
    if (web == NULL || kalm_new((double)rate_hz, (unsigned)live_count, &web->denoiser) != KALM_OK) {
        free(web);
        return NULL;
    }
    web->request = (OfflineRequest){.rate_hz = rate_hz,
                                    .channel_count = channel_count,
                                    .read = read_frames,
                                    .source = web,
                                    .settings = web->settings};
    return web;
}

Kalm* web_denoiser(WebModule* web) {
    return web->denoiser;
}

float* web_block(WebModule* web, size_t channel) {
    return web->block[channel];
}

size_t web_block_frames(void) {
    return WEB_BLOCK_FRAMES;
}

void web_process(WebModule* web, size_t frame_count) {
    float* const channels[] = {web->block[0], web->block[1]};
    kalm_process(web->denoiser, (const float* const*)channels, channels, frame_count);
}

const float* web_spectrum(WebModule* web) {
    kalm_spectrum(web->denoiser, &web->spectrum);
    return web->spectrum.input_db;
}

size_t web_band_count(void) {
    return KALM_SPECTRUM_BAND_COUNT;
}

void web_job_set(WebModule* web, KalmControl control, float value) {
    size_t i = 0;
    while (i < web->request.setting_count && web->settings[i].control != control) {
        ++i;
    }
    if (i < WEB_MOST_SETTINGS) {
        web->settings[i] = (OfflineSetting){control, value};
        web->request.setting_count += i == web->request.setting_count;
    }
}

KalmStatus web_job_start(WebModule* web, size_t frame_count) {
    offline_recording_free(web->job);
    web->request.frame_count = frame_count;
    return offline_recording_new(&web->request, &web->job);
}

int web_job_next(WebModule* web) {
    const size_t channels = web->request.channel_count;
    OfflineStretch stretch;
    if (!offline_cleaner_next(offline_recording_cleaner(web->job), &stretch)) {
        return -1;
    }
    for (size_t c = 0; c < channels; ++c) {
        offline_take_channel(stretch.wet + c, channels, web->block[c], stretch.frame_count);
    }
    return (int)stretch.frame_count;
}

size_t web_passage_count(WebModule* web) {
    return offline_cleaner_summary(offline_recording_cleaner(web->job)).passage_count;
}

const MusicPassage* web_passages(WebModule* web) {
    return offline_cleaner_summary(offline_recording_cleaner(web->job)).passages;
}
