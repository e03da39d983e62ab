// What the editor makes of the plugin's readings.
#ifndef KALM_EDITOR_MONITOR_H
#define KALM_EDITOR_MONITOR_H

#include "graph/level_graph.h"
#include "graph/spectrum_graph.h"

typedef struct {
    float rate_hz; // 0 until known
    bool is_live;  // readings are coming
    double unheard_s;
    SpectrumGraph spectrum;
    LevelGraph levels;

    // These change a few times a second, so that they can be read.
    bool is_silent;
    bool hears_music;
    float noise_dbfs;
    float removed_db; // the input's level less the output's
    size_t tone_count;
    KalmTone tones[KALM_MAX_TONES]; // the loudest first

    unsigned summed_count;
    double input_power_sum;
    double output_power_sum;
    unsigned learned_count; // readings with sound in them since Learn was turned on
} Monitor;

void monitor_init(Monitor* monitor);

// A rate that Kalm cannot run at is ignored.
void monitor_set_rate(Monitor* monitor, float rate_hz);
void monitor_add(Monitor* monitor, const Reading* reading, bool is_learning);

// Lets time pass. When readings have stopped, the last one is not left standing.
void monitor_tick(Monitor* monitor, double elapsed_s);

#endif
