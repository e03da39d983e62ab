#include "level/meter.h"

#include "audio/speakers.h"
#include "level/true_peak.h"

#include <ebur128.h>
#include <math.h>
#include <stdlib.h>

struct Meter {
    ebur128_state* state;
    TruePeak* finder; // a second opinion; NULL unless peaks are wanted
    double peak;
};

Meter* meter_new(Signal signal, bool finds_peaks) {
    const int mode =
        EBUR128_MODE_I | EBUR128_MODE_HISTOGRAM | (finds_peaks ? EBUR128_MODE_TRUE_PEAK : 0);
    Meter* meter = allocate(1, sizeof *meter);
    meter->finder = finds_peaks ? true_peak_new(signal.channel_count) : NULL;
    meter->state = require_memory(
        ebur128_init((unsigned)signal.channel_count, (unsigned long)signal.rate_hz, mode));
    // Left to itself, the library takes any channels for 5.1 and ignores the rest.
    uint32_t places = signal.speaker_mask;
    for (unsigned channel = 0; channel < signal.channel_count; ++channel) {
        const uint32_t place = places & -places;
        places ^= place;
        ebur128_set_channel(meter->state, channel,
                            place == SPEAKER_LFE                           ? EBUR128_UNUSED
                            : place & speakers_beside(signal.speaker_mask) ? EBUR128_LEFT_SURROUND
                                                                           : EBUR128_CENTER);
    }
    return meter;
}

void meter_free(Meter* meter) {
    if (meter) {
        ebur128_destroy(&meter->state);
        free(meter->finder);
        free(meter);
    }
}

void meter_add(Meter* meter, const double* samples, size_t frame_count) {
    ebur128_add_frames_double(meter->state, samples, frame_count);
    if (meter->finder) {
        meter->peak = true_peak_add(meter->finder, samples, frame_count, meter->peak);
    }
}

Loudness meter_reading(Meter* meter) {
    double peak = meter->peak;
    for (unsigned channel = 0; channel < meter->state->channels; ++channel) {
        double channel_peak = 0;
        ebur128_true_peak(meter->state, channel, &channel_peak);
        peak = fmax(peak, channel_peak);
    }
    Loudness loudness = {.true_peak_dbtp = 20 * log10(peak)};
    ebur128_loudness_global(meter->state, &loudness.integrated_lufs);
    return loudness;
}
