// Saves and restores a CLAP plugin, and loads factory presets into it.
//
// A state is a list of fields that each end with a zero byte: marks, and keys that are followed by
// their values. It is the form that DPF gives the VST3 plugins.
#ifndef KALM_PLUGIN_CLAP_STATE_H
#define KALM_PLUGIN_CLAP_STATE_H

#include "preset_api.h"

#include <clap/ext/state.h>

extern const clap_plugin_state_t state_extension;
extern const PresetLoader preset_load_extension;

#endif
