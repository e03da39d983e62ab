#include "job/recipe.h"

#include "core/presets.h"

#include <kalm.h>
#include <stdlib.h>
#include <string.h>

static bool add_setting(Recipe* recipe, const char* symbol, size_t length, const char* text,
                        Failure* failure) {
    const Control* control = controls_find(&recipe->controls, symbol, length, failure);
    if (!control) {
        return false;
    }
    Setting* setting = &recipe->settings[recipe->setting_count++];
    setting->symbol = control->symbol;
    return control_parse(control, text, &setting->value, failure);
}

static bool read_settings(Recipe* recipe, Failure* failure) {
    const Options* options = recipe->options;
    recipe->settings = allocate(options->settings.count + 1, sizeof(Setting));
    if (options->method &&
        !add_setting(recipe, "method", strlen("method"), options->method, failure)) {
        return false;
    }
    for (size_t i = 0; i < options->settings.count; ++i) {
        const char* text = options->settings.items[i];
        const size_t length = strcspn(text, "=");
        if (!add_setting(recipe, text, length, text + length + 1, failure)) {
            return false;
        }
    }
    return true;
}

// A damaged preset is to fail once, not once a file.
static bool try_preset(const Recipe* recipe, Failure* failure) {
    const SF_INFO audio = {.samplerate = 48000, .channels = 1};
    Rack rack = {0};
    Failure ignored;
    const bool works = preset_check(recipe->host, recipe->preset, &recipe->controls, failure) &&
                       (!recipe_build_plain(recipe, &audio, &rack, &ignored) ||
                        effect_restore(rack.effects[0], recipe->preset, true, failure));
    if (!works) {
        failure_name(failure, recipe->options->preset);
    }
    rack_release(&rack);
    return works;
}

// 0 for a control that neither a setting nor the preset names.
static float chosen_value(const Recipe* recipe, const char* symbol) {
    for (size_t i = recipe->setting_count; i-- > 0;) {
        if (strcmp(recipe->settings[i].symbol, symbol) == 0) {
            return recipe->settings[i].value;
        }
    }
    return recipe->preset ? preset_port_value(recipe->host, recipe->preset, symbol) : 0;
}

bool recipe_init(Recipe* recipe, const Options* options, Failure* failure) {
    const char* usual_uri = options->method ? KALM_URI_CLASSIC : KALM_URI_MONO;
    const char* uri = options->plugin_uri ? options->plugin_uri : usual_uri;
    *recipe = (Recipe){.options = options, .host = host_new(), .plugin_uri = uri};
    const LilvPlugin* plugin = host_find_plugin(recipe->host, uri, failure);
    if (!plugin) {
        return false;
    }
    // The stereo denoiser has every control of the mono one, and `bleed` too.
    const LilvPlugin* stereo =
        plugin_is_main(uri) ? host_find_plugin(recipe->host, KALM_URI_STEREO, failure) : NULL;
    recipe->controls = controls_read(recipe->host, stereo ? stereo : plugin);
    if ((options->learns || options->noise_path) && !plugin_is_main(uri)) {
        return FAIL(failure, "--learn and --noise need Kalm's main denoiser, not %s", uri);
    }
    if (options->music == MUSIC_KEEP && !plugin_is_main(uri)) {
        return FAIL(failure, "--music keep needs Kalm's main denoiser, not %s", uri);
    }
    if (!read_settings(recipe, failure)) {
        return false;
    }
    if (options->preset) {
        recipe->preset = preset_load(recipe->host, uri, options->preset, failure);
        if (!recipe->preset || !try_preset(recipe, failure)) {
            return false;
        }
    }
    recipe->removes_bleed = plugin_is_main(uri) && chosen_value(recipe, "bleed") > 0;
    return true;
}

void noise_profile_release(NoiseProfile* profile) {
    for (size_t i = 0; i < profile->count; ++i) {
        lilv_state_free(profile->states[i]);
    }
    free(profile->states);
    *profile = (NoiseProfile){0};
}

void recipe_release(Recipe* recipe) {
    noise_profile_release(&recipe->noise);
    lilv_state_free(recipe->preset);
    controls_free(&recipe->controls);
    free(recipe->settings);
    host_free(recipe->host);
}

bool recipe_build_plain(const Recipe* recipe, const SF_INFO* audio, Rack* rack, Failure* failure) {
    const Options* options = recipe->options;
    const bool is_stereo = !options->plugin_uri && !options->method && audio->channels == 2;
    const char* uri = is_stereo ? KALM_URI_STEREO : recipe->plugin_uri;
    const int lowest_hz = plugin_is_kalm(uri) ? KALM_MIN_RATE_HZ : 1000;
    const int highest_hz = plugin_is_kalm(uri) ? KALM_MAX_RATE_HZ : 768000;
    if (audio->samplerate < lowest_hz || audio->samplerate > highest_hz) {
        return FAIL(failure, "its sample rate of %d Hz is outside %d to %d Hz; resample it first",
                    audio->samplerate, lowest_hz, highest_hz);
    }
    const LilvPlugin* plugin = host_find_plugin(recipe->host, uri, failure);
    return plugin && rack_init(rack, recipe->host, plugin, audio->samplerate,
                               (size_t)audio->channels, options->block_frames, failure);
}

bool recipe_build(const Recipe* recipe, const SF_INFO* audio, const NoiseProfile* noise, Rack* rack,
                  Failure* failure) {
    if (!recipe_build_plain(recipe, audio, rack, failure)) {
        return false;
    }
    if (noise->count > 1 && noise->count != rack->effect_count) {
        return FAIL(failure, "--noise has %zu channels, and so fits only files with as many",
                    noise->count);
    }
    if (recipe->removes_bleed && audio->channels > KALM_MAX_MICROPHONES) {
        return FAIL(failure, "has %d channels, and bleed takes up to %d", audio->channels,
                    KALM_MAX_MICROPHONES);
    }
    // A file can wait for the future.
    if (!recipe->options->as_live && plugin_is_main(recipe->plugin_uri)) {
        rack_set(rack, "estimator", KALM_ESTIMATOR_LOOK_AHEAD);
    }
    for (size_t i = 0; i < rack->effect_count; ++i) {
        Effect* effect = rack->effects[i];
        if ((recipe->preset && !effect_restore(effect, recipe->preset, true, failure)) ||
            (noise->count > 0 &&
             !effect_restore(effect, noise->states[i % noise->count], false, failure))) {
            return false;
        }
    }
    if (noise->count > 0) {
        // Left to itself, the tracker would move on from the profile within a second.
        rack_set(rack, "hold_profile", 1);
    }
    if (recipe->options->music != MUSIC_AUTO) {
        rack_set(rack, "keep_music", recipe->options->music == MUSIC_KEEP);
    }
    for (size_t i = 0; i < recipe->setting_count; ++i) {
        rack_set(rack, recipe->settings[i].symbol, recipe->settings[i].value);
    }
    return true;
}
