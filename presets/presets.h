// The factory presets of the mono and stereo denoisers.
#ifndef KALM_PRESETS_H
#define KALM_PRESETS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    PRESET_MAX_SETTINGS = 4,
};

typedef struct {
    const char* symbol;
    float value;
} PresetSetting;

typedef struct {
    const char* key; // ends the preset's URI, and so never changes
    const char* label;
    const char* comment;
    PresetSetting settings[PRESET_MAX_SETTINGS]; // where it departs from the defaults
} Preset;

// NULL past the last preset. The second lists only those for a plugin of one or two channels.
const Preset* preset_at(size_t index);
const Preset* preset_for(unsigned channel_count, size_t index);

// For formats whose list starts with the defaults, under the key "default". Projects refer to a
// VST program by this index, so a new preset goes at the end.
const Preset* program_at(unsigned channel_count, size_t index);

// Every preset sets the same controls, so none depends on the one before it. The estimator,
// latency, bypass, listening and the noise profile stay as the user left them.
bool presets_set_control(const char* symbol);

float preset_value(const Preset* preset, const char* symbol, float default_value);

#endif
