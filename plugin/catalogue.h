// The plugins that Kalm ships.
#ifndef KALM_PLUGIN_CATALOGUE_H
#define KALM_PLUGIN_CATALOGUE_H

#include "description.h"

#define PROJECT_MAKER "The Kalm project"
#define PROJECT_LICENCE "GPL-2.0-or-later"

#define MONO_URI "urn:kalm:mono"
#define STEREO_URI "urn:kalm:stereo"
#define CLASSIC_URI "urn:kalm:classic"

#define MONO_NAME "Kalm Denoiser Mono"
#define MONO_COMMENT "Removes background noise from speech."
#define STEREO_NAME "Kalm Denoiser Stereo"
#define STEREO_COMMENT                                                                             \
    MONO_COMMENT " One voice keeps its place in the stereo image, and two microphones are "        \
                 "cleaned each on its own."

// Unregistered, and used by no plugin in Debian 12.
enum {
    MONO_LADSPA_ID = 5256001,
    STEREO_LADSPA_ID = 5256002,
    CLASSIC_LADSPA_ID = 5256003,
};

// State keys. Factory presets set the last one, so that choosing one spares a learned profile.
#define STATE_PROFILE_URI "urn:kalm:state:profile"
#define STATE_TRIGGER_ON_URI "urn:kalm:state:triggerOn"
#define STATE_KEEP_PROFILE_URI "urn:kalm:state:keepProfile"

extern const Plugin mono_plugin;
extern const Plugin stereo_plugin;
extern const Plugin classic_plugin;

// NULL past the last plugin.
const Plugin* catalogue_at(size_t index);

#endif
