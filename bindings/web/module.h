// What JavaScript calls beside kalm.h. Audio crosses through one block of floats, in which the
// channels lie WEB_BLOCK_FRAMES apart. An instance of the module has one denoiser, and one job.
#ifndef KALM_WEB_MODULE_H
#define KALM_WEB_MODULE_H

#include "offline/recording.h"

enum {
    WEB_BLOCK_FRAMES = 4096, // holds any stretch of a job
    WEB_MOST_CHANNELS = 8,
    WEB_MOST_SETTINGS = 32,
};

typedef struct WebModule WebModule;

// The denoiser has `channel_count` channels, or the first two of more. NULL on failure.
WebModule* web_new(size_t rate_hz, size_t channel_count);
Kalm* web_denoiser(WebModule* web);
float* web_block(WebModule* web, size_t channel);
size_t web_block_frames(void);

// Cleans the block in place. Real-time.
void web_process(WebModule* web, size_t frame_count);

// The spectrum of the denoiser's input, as KalmSpectrum has it.
const float* web_spectrum(WebModule* web);
size_t web_band_count(void);

// Sets a control of the jobs that follow.
void web_job_set(WebModule* web, KalmControl control, float value);

// Starts to clean a whole recording, in place of any earlier job.
KalmStatus web_job_start(WebModule* web, size_t frame_count);

// Puts the next cleaned frames into the block and returns their count: 0 at the end, and -1 when
// out of memory.
int web_job_next(WebModule* web);

// The job's OfflineSummary. The passages are pairs of doubles.
size_t web_passage_count(WebModule* web);
const MusicPassage* web_passages(WebModule* web);

// JavaScript provides this, and fills the block with these frames of the recording.
void web_read(size_t first_frame, size_t frame_count);

#endif
