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

// NULL past the last preset.
const Preset* preset_at(size_t index);

// Every preset sets the same controls, so none depends on the one before it. The estimator,
// latency, bypass, listening and the noise profile stay as the user left them.
bool presets_set_control(const char* symbol);

float preset_value(const Preset* preset, const char* symbol, float default_value);

#endif
