// The steady tones that a rack has cancelled in the course of a track.
#ifndef KALM_RENDER_TONE_LOG_H
#define KALM_RENDER_TONE_LOG_H

#include "core/rack.h"

// Starts zeroed. Each tone is listed once, as it was at its loudest. Any past the last are left
// out.
typedef struct {
    KalmTone tones[KALM_MAX_TONES];
    size_t count;
} ToneLog;

// Adds the tones that the rack is taking out now.
void tone_log_add(ToneLog* log, const Rack* rack);

void tone_log_merge(ToneLog* log, const ToneLog* other);

#endif
