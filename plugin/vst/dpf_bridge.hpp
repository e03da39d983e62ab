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

#endif
