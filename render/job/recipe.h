// How to treat audio: the plugin, its preset, its controls and a noise profile. It is checked
// once, and serves any number of files.
#ifndef KALM_RENDER_RECIPE_H
#define KALM_RENDER_RECIPE_H

#include "audio/reader.h"
#include "core/controls.h"
#include "core/rack.h"
#include "job/options.h"

typedef struct {
    const char* symbol;
    float value;
} Setting;

// The states of a rack that has learned noise, one an instance.
typedef struct {
    LilvState** states;
    size_t count;
} NoiseProfile;

typedef struct {
    const Options* options;
    Host* host;
    const char* plugin_uri; // the mono denoiser's, when the channel count decides
    Controls controls;
    LilvState* preset;
    Setting* settings;
    size_t setting_count;
    bool removes_bleed; // by the preset or a setting
    NoiseProfile noise; // from --noise
} Recipe;

// Fails for a wrong plugin, preset, symbol or value. Must be released on failure too.
bool recipe_init(Recipe* recipe, const Options* options, Failure* failure);
void recipe_release(Recipe* recipe);

// A rack with default controls for audio like this. Must be released on failure too.
bool recipe_build_plain(const Recipe* recipe, const SF_INFO* audio, Rack* rack, Failure* failure);

// The same, then with look-ahead unless it is to be as live, the preset, the noise profile if it
// has any states, --music, and the settings.
bool recipe_build(const Recipe* recipe, const SF_INFO* audio, const NoiseProfile* noise, Rack* rack,
                  Failure* failure);

void noise_profile_release(NoiseProfile* profile);

#endif
