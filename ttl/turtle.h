// Prints the bundle's three Turtle files to standard output.
#ifndef KALM_TTL_TURTLE_H
#define KALM_TTL_TURTLE_H

#include "description.h"

// A plugin's part of manifest.ttl, kalm.ttl and presets.ttl.
void print_plugin_manifest(const Plugin* plugin);
void print_plugin(const Plugin* plugin, const float* defaults);
void print_preset_manifest(const Plugin* plugin);
void print_presets(const Plugin* plugin, const float* defaults);

#endif
