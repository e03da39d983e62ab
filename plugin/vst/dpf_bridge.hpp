// What the two DPF classes share.
#ifndef KALM_PLUGIN_VST_DPF_BRIDGE_HPP
#define KALM_PLUGIN_VST_DPF_BRIDGE_HPP

extern "C" {
#include "processor.h"
}

// Takes the pointer to its plugin that DPF gives an editor.
Processor* processor_of(void* dpf_plugin);

// A parameter's index is its port's number, except in VST2. That has no meters, and DPF wants them
// after all the controls.
size_t port_of_parameter(const Plugin* plugin, uint32_t index);
uint32_t parameter_of_port(const Plugin* plugin, size_t port);

// Turns a port's value into its parameter's, and back: hosts want "bypass" where we have "enabled".
inline float flip_if_bypass(const Processor* processor, uint32_t port, float value) {
    const Port* described = plugin_port(processor_plugin(processor), port);
    return described && described->kind == PORT_ENABLED ? 1.0F - value : value;
}

#endif
