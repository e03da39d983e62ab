// Kalm's library, with its controls named as the plugin's ports. The argument is empty or names
// one variant: a kernel level, an ablation of internal.h, or a factory preset's key.
#include "backend.h"
#include "catalogue.h"
#include "internal.h"
#include "presets.h"

#include <string.h>

static bool set(void* state, const char* name, float value) {
    for (size_t i = 0; i < stereo_plugin.control_count; ++i) {
        const Port* port = &stereo_plugin.controls[i];
        if (strcmp(port->symbol, name) == 0) {
            kalm_set(state, (KalmControl)port->id, value);
            return kalm_get(state, (KalmControl)port->id) == value;
        }
    }
    return false;
}

static bool load_preset(Kalm* kalm, const char* key) {
    const Preset* preset = preset_at(0);
    for (size_t i = 1; preset && strcmp(preset->key, key) != 0; ++i) {
        preset = preset_at(i);
    }
    bool loaded = preset != NULL;
    for (size_t i = 0; loaded && i < PRESET_MAX_SETTINGS && preset->settings[i].symbol; ++i) {
        loaded = set(kalm, preset->settings[i].symbol, preset->settings[i].value);
    }
    return loaded;
}

// False if the variant is not one of the options.
static bool choose_options(const char* variant, KalmOptions* options) {
    *options = (KalmOptions){
        .level = kernel_level_best(),
        .without_whitening = strcmp(variant, "without_whitening") == 0,
        .without_lpc = strcmp(variant, "without_lpc") == 0,
        .without_tracking = strcmp(variant, "without_tracking") == 0,
        .without_recursion = strcmp(variant, "without_recursion") == 0,
        .without_tones = strcmp(variant, "without_tones") == 0,
    };
    for (KernelLevel level = 0; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level) && strcmp(variant, kernel_level_name(level)) == 0) {
            options->level = level;
            return true;
        }
    }
    return variant[0] == '\0' || options->without_whitening || options->without_lpc ||
           options->without_tracking || options->without_recursion || options->without_tones;
}

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    *block_frames = 0;
    KalmOptions options;
    const bool is_preset = !choose_options(config->argument, &options);
    Kalm* kalm = NULL;
    kalm_new_with_options(config->rate_hz, config->channel_count, &options, &kalm);
    if (kalm && is_preset && !load_preset(kalm, config->argument)) {
        kalm_free(kalm);
        return NULL;
    }
    return kalm;
}

static void destroy(void* state) {
    kalm_free(state);
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    kalm_process(state, inputs, outputs, frame_count);
    return true;
}

static uint32_t latency_frames(const void* state) {
    return kalm_latency_frames(state);
}

const Backend kalm_backend = {"kalm", true, create, destroy, process, latency_frames, set};

const char* engine_kernel_level(size_t index) {
    for (KernelLevel level = 0; level < KERNEL_LEVEL_COUNT; ++level) {
        if (kernel_level_available(level) && index-- == 0) {
            return kernel_level_name(level);
        }
    }
    return NULL;
}

const char* engine_preset_key(size_t index) {
    return preset_at(index) ? preset_at(index)->key : NULL;
}

const char* engine_preset_label(size_t index) {
    return preset_at(index) ? preset_at(index)->label : NULL;
}
