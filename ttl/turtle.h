// Prints the bundle's three Turtle files to standard output.
#ifndef KALM_TTL_TURTLE_H
#define KALM_TTL_TURTLE_H

#include "description.h"

// A plugin's part of manifest.ttl, kalm.ttl and presets.ttl.
void print_plugin_manifest(const Plugin* plugin);
void print_plugin(const Plugin* plugin, const float* defaults);
void print_preset_manifest(const Plugin* plugin);
void print_presets(const Plugin* plugin, const float* defaults);

// What a denoiser has for its displays. The editor itself is named only if it was built.
void print_editor_manifest(const Plugin* plugin);
void print_editor(const Plugin* plugin);

#endif
