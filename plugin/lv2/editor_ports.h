// How an LV2 denoiser and its editor talk: two optional atom ports after the audio ports.
//
// An open editor keeps sending a Watch, an atom without a body. For WATCH_SPAN_S of audio after
// each, the plugin sends a Reading at every step. So an editor that is shut, or has crashed, soon
// costs nothing, and any number may be open.
#ifndef KALM_PLUGIN_LV2_EDITOR_PORTS_H
#define KALM_PLUGIN_LV2_EDITOR_PORTS_H

#include "denoiser_engine.h"
#include "description.h"
#include "port_indices.h"
#include "reading.h"

#define EDITOR_URI "urn:kalm:editor"
#define EDITOR_WATCH_URI "urn:kalm:editor:Watch"
#define EDITOR_READING_URI "urn:kalm:editor:Reading" // its body is a Reading

enum {
    WATCH_SPAN_S = 2,
    // The readings of 8192 frames at 44.1 kHz. Those that find no room are dropped.
    TO_EDITOR_BYTES = 16384,
};

static inline bool plugin_has_editor(const Plugin* plugin) {
    return plugin->engine == &denoiser_engine;
}

#endif
