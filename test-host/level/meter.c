#include "level/meter.h"

#include "audio/speakers.h"

#include <math.h>

Meter* meter_new(Signal signal, bool finds_peaks) {
    const int mode =
        EBUR128_MODE_I | EBUR128_MODE_HISTOGRAM | (finds_peaks ? EBUR128_MODE_TRUE_PEAK : 0);
    Meter* meter = require_memory(
        ebur128_init((unsigned)signal.channel_count, (unsigned long)signal.rate_hz, mode));
    // Left to itself, the library takes any channels for 5.1 and ignores the rest.
    uint32_t places = signal.speaker_mask;
    for (unsigned channel = 0; channel < signal.channel_count; ++channel) {
        const uint32_t place = places & -places;
        places ^= place;
        ebur128_set_channel(meter, channel,
                            place == SPEAKER_LFE      ? EBUR128_UNUSED
                            : place & SPEAKERS_AROUND ? EBUR128_LEFT_SURROUND
                                                      : EBUR128_CENTER);
    }
    return meter;
}

void meter_free(Meter* meter) {
    if (meter) {
        ebur128_destroy(&meter);
    }
}

void meter_add(Meter* meter, const double* samples, size_t frame_count) {
    ebur128_add_frames_double(meter, samples, frame_count);
}

static double highest(Meter* meter, int (*read)(Meter*, unsigned, double*)) {
    double peak = 0;
    for (unsigned channel = 0; channel < meter->channels; ++channel) {
        double channel_peak = 0;
        read(meter, channel, &channel_peak);
        peak = fmax(peak, channel_peak);
    }
    return peak;
}

double meter_last_peak(Meter* meter) {
    return highest(meter, ebur128_prev_true_peak);
}

Loudness meter_reading(Meter* meter) {
    Loudness loudness = {.true_peak_dbtp = 20 * log10(highest(meter, ebur128_true_peak))};
    ebur128_loudness_global(meter, &loudness.integrated_lufs);
    return loudness;
}
