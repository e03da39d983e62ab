// All that the user has asked for.
#ifndef KALM_RENDER_OPTIONS_H
#define KALM_RENDER_OPTIONS_H

#include "audio/formats.h"

#include <stdint.h>

enum {
    DEFAULT_BLOCK_FRAMES = 256,
    MAX_BLOCK_FRAMES = 65536,
    MAX_JOBS = 1024,
    MAX_TRACKS = 64,
    MAX_BIT_RATE_KBPS = 6144,
    QUIETEST_LUFS = -50,
    LOUDEST_LUFS = -5,
    LOWEST_PEAK_DBTP = -20,
    USUAL_PEAK_DBTP = -1,
};

typedef enum {
    ACTION_RENDER,
    ACTION_LIST_CONTROLS,
    ACTION_LIST_PRESETS,
    ACTION_VERSION,
    ACTION_HELP,
} Action;

typedef enum {
    MUSIC_AUTO, // keeps music that stands on its own
    MUSIC_KEEP, // and music under speech
    MUSIC_REMOVE,
} Music;

typedef struct {
    const char** items;
    size_t count;
} Words;

// Texts point into the arguments, and are NULL when not given.
typedef struct {
    Action action;
    Words operands;
    Words settings; // each SYMBOL=VALUE
    const char* plugin_uri;
    const char* method;
    const char* preset;
    const char* noise_path;
    const char* save_preset_path;
    const char* output_folder;
    const char* plot_path;
    const char* residual_path;
    const char* reference_path;
    bool learns;
    double learn_start_s;
    double learn_end_s;
    FormatRequest format;
    bool keeps_containers;
    uint64_t track_bits;  // bit 0 for the first audio track; none for all
    size_t bit_rate_kbps; // or 0
    bool sets_loudness;
    double loudness_lufs;   // or NaN
    bool limits_true_peaks; // as setting the loudness also does
    double true_peak_dbtp;
    size_t block_frames;
    size_t job_count; // 0 for one a core
    Music music;
    bool as_live;
    bool force;
    bool json;
    bool quiet;
} Options;

#endif
