// A CLAP plugin from its creation on: activation, audio, and the list of its extensions.
#ifndef KALM_PLUGIN_CLAP_LIFECYCLE_H
#define KALM_PLUGIN_CLAP_LIFECYCLE_H

#include "description.h"

#include <clap/plugin.h>

// The host frees it through its `destroy`. NULL when out of memory.
const clap_plugin_t* clap_instance_new(const Plugin* plugin,
                                       const clap_plugin_descriptor_t* descriptor,
                                       const clap_host_t* host);

#endif
