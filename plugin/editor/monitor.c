#include "monitor.h"

#include <math.h>
#include <stdlib.h>

enum {
    READINGS_PER_READOUT = READINGS_PER_SECOND / 3,
};

static const double patience_s = 1.5;

static void fall_quiet(Monitor* monitor) {
    monitor->is_live = false;
    monitor->is_silent = true;
    monitor->tone_count = 0;
    spectrum_graph_clear(&monitor->spectrum);
}

void monitor_init(Monitor* monitor) {
    *monitor = (Monitor){0};
    level_graph_clear(&monitor->levels);
    fall_quiet(monitor);
}

void monitor_set_rate(Monitor* monitor, float rate_hz) {
    if (rate_hz >= KALM_MIN_RATE_HZ && rate_hz <= KALM_MAX_RATE_HZ) {
        monitor->rate_hz = rate_hz;
    }
}

static int loudest_first(const void* first, const void* second) {
    const float first_dbfs = ((const KalmTone*)first)->level_dbfs;
    const float second_dbfs = ((const KalmTone*)second)->level_dbfs;
    return (first_dbfs < second_dbfs) - (first_dbfs > second_dbfs);
}

static void take_tones(Monitor* monitor, const Reading* reading) {
    monitor->tone_count = 0;
    for (size_t i = 0; i < reading->tone_count && i < KALM_MAX_TONES; i++) {
        const KalmTone* tone = &reading->tones[i];
        if (tone->frequency_hz >= 1.0F && tone->frequency_hz < KALM_MAX_RATE_HZ &&
            !isnan(tone->level_dbfs)) {
            monitor->tones[monitor->tone_count++] = *tone;
        }
    }
    qsort(monitor->tones, monitor->tone_count, sizeof *monitor->tones, loudest_first);
}

static double power_of(double level_dbfs) {
    return pow(10.0, level_dbfs / 10.0);
}

static void update_readouts(Monitor* monitor, const Reading* reading) {
    const double silence_dbfs = -130.0;
    monitor->is_silent = monitor->input_power_sum < monitor->summed_count * power_of(silence_dbfs);
    monitor->noise_dbfs = spectrum_total_dbfs(reading->spectrum.noise_db);
    monitor->removed_db =
        (float)fmax(10.0 * log10(monitor->input_power_sum / monitor->output_power_sum), 0.0);
    monitor->hears_music = monitor->levels.is_music[LEVEL_POINT_COUNT - 1];
    take_tones(monitor, reading);
    monitor->summed_count = 0;
    monitor->input_power_sum = 0.0;
    monitor->output_power_sum = 0.0;
}

void monitor_add(Monitor* monitor, const Reading* reading, bool is_learning) {
    monitor_set_rate(monitor, reading->rate_hz);
    spectrum_graph_follow(&monitor->spectrum, &reading->spectrum);
    const float input_dbfs = spectrum_total_dbfs(reading->spectrum.input_db);
    const float output_dbfs = spectrum_total_dbfs(reading->spectrum.output_db);
    level_graph_add(&monitor->levels, input_dbfs, output_dbfs, reading);
    monitor->learned_count =
        is_learning ? monitor->learned_count + (input_dbfs > KALM_SPECTRUM_FLOOR_DB) : 0;

    monitor->input_power_sum += power_of(input_dbfs);
    monitor->output_power_sum += power_of(output_dbfs);
    if (++monitor->summed_count == READINGS_PER_READOUT || !monitor->is_live) {
        update_readouts(monitor, reading);
    }
    monitor->is_live = true;
    monitor->unheard_s = 0.0;
}

void monitor_tick(Monitor* monitor, double elapsed_s) {
    if (monitor->is_live && monitor->unheard_s > patience_s) {
        fall_quiet(monitor);
    }
    monitor->unheard_s += elapsed_s;
}
