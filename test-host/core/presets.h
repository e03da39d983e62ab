// LV2 presets: those that bundles hold, and a user's files.
#ifndef KALM_HOST_PRESETS_H
#define KALM_HOST_PRESETS_H

#include "core/controls.h"

typedef struct {
    LilvNode* uri;
    char* label;
    char* comment; // may be empty
} Preset;

typedef struct {
    Preset* items; // sorted by label
    size_t count;
} Presets;

// Those of the bundles loaded so far. The mono and stereo denoisers share theirs.
Presets presets_read(Host* host, const char* plugin_uri);
void presets_free(Presets* presets);

// `name` is a label in any letter case, a URI or its last part, a Turtle file or a bundle. The
// caller frees the result with lilv_state_free.
LilvState* preset_load(Host* host, const char* plugin_uri, const char* name, Failure* failure);

// Fails for a symbol that is none of the controls, or a value that its control does not take.
bool preset_check(Host* host, const LilvState* state, const Controls* controls, Failure* failure);

// What it sets a control to, or 0.
float preset_port_value(Host* host, const LilvState* state, const char* symbol);

// The Turtle of a preset file, for the caller to free.
char* preset_to_turtle(Host* host, LilvState* state, const char* label);

// The manifest of a bundle that holds such a file, for the caller to free.
char* preset_manifest(const char* plugin_uri, const char* file_name);

#endif
