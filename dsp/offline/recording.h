// Cleans a whole recording with handles of kalm.h, as kalm-render does with the plugin: with
// Look-ahead unless a setting says otherwise, primed, lined up, and with its music kept.
#ifndef KALM_OFFLINE_RECORDING_H
#define KALM_OFFLINE_RECORDING_H

#include "cleaner.h"

typedef struct OfflineRecording OfflineRecording;

typedef struct {
    KalmControl control;
    float value;
} OfflineSetting;

typedef enum {
    OFFLINE_MUSIC_AUTO = 0,   // keeps music that stands on its own
    OFFLINE_MUSIC_KEEP = 1,   // and also music under speech
    OFFLINE_MUSIC_REMOVE = 2, // treats all music as noise
} OfflineMusic;

typedef struct {
    size_t rate_hz;
    size_t channel_count; // two share a denoiser; of any other count, each has its own
    size_t frame_count;

    // Fills in interleaved frames, which lie within the recording. NaN and Inf count as silence.
    void (*read)(void* source, size_t first_frame, double* frames, size_t frame_count);
    void* source;

    OfflineMusic music;
    const OfflineSetting* settings;
    size_t setting_count;
    const uint8_t* profile; // is held, and takes the place of priming
    size_t profile_size;    // 0 for none
} OfflineRequest;

// Reads as much of the recording as priming needs. On failure *recording is NULL.
KalmStatus offline_recording_new(const OfflineRequest* request, OfflineRecording** recording);

// Accepts NULL.
void offline_recording_free(OfflineRecording* recording);

// Gives the result and the summary. It belongs to the recording.
OfflineCleaner* offline_recording_cleaner(OfflineRecording* recording);

#endif
