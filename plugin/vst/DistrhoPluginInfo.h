// What DPF asks of a plugin at compile time; it dictates this file's name. The IDs are promises.
// Code that mono and stereo share is built without KALM_CHANNEL_COUNT, and uses none of them.
#ifndef KALM_PLUGIN_VST_DISTRHO_PLUGIN_INFO_H
#define KALM_PLUGIN_VST_DISTRHO_PLUGIN_INFO_H

#if KALM_CHANNEL_COUNT == 1
#define KALM_PLUGIN mono_plugin
#define KALM_VST_ID 'K', 'a', 'l', '1'
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Fx|Restoration|Mono"
#elif KALM_CHANNEL_COUNT == 2
#define KALM_PLUGIN stereo_plugin
#define KALM_VST_ID 'K', 'a', 'l', '2'
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Fx|Restoration|Stereo"
#endif

#define DISTRHO_PLUGIN_NAME "Kalm"
#define DISTRHO_PLUGIN_URI "urn:kalm:project"
#define DISTRHO_PLUGIN_NUM_INPUTS KALM_CHANNEL_COUNT
#define DISTRHO_PLUGIN_NUM_OUTPUTS KALM_CHANNEL_COUNT
#define DISTRHO_PLUGIN_IS_RT_SAFE 1
#define DISTRHO_PLUGIN_WANT_STATE 1
#define DISTRHO_PLUGIN_WANT_FULL_STATE 1

// Changing any of these three would renumber the VST3 parameters.
#define DISTRHO_PLUGIN_WANT_LATENCY 1
#define DISTRHO_PLUGIN_WANT_PROGRAMS 1
#define DISTRHO_PLUGIN_WANT_DIRECT_ACCESS 1

// The editor brings its own window, which DPF calls external.
#define DISTRHO_PLUGIN_HAS_UI KALM_HAS_EDITOR
#define DISTRHO_PLUGIN_HAS_EMBED_UI KALM_HAS_EDITOR
#define DISTRHO_PLUGIN_HAS_EXTERNAL_UI KALM_HAS_EDITOR
#define DISTRHO_UI_USER_RESIZABLE 1

#endif
