// The factory presets, loaded through lilv as a host loads them.
#include "check.h"
#include "expect.h"
#include "host.h"

#include <lv2/presets/presets.h>
#include <string.h>

static const double rate_hz = 16000.0;
static const char* const preset_controls[] = {"reduction", "tuning", "noise_type"};

static const struct {
    const char* key;
    const char* label;
    KalmNoiseType noise_type;
} presets[] = {
    {"hiss", "Hiss", KALM_NOISE_HISS},
    {"fan", "Fan and air conditioning", KALM_NOISE_FAN},
    {"hum", "Mains hum", KALM_NOISE_HUM},
    {"car", "Car", KALM_NOISE_CAR},
    {"street", "Street", KALM_NOISE_STREET},
    {"train", "Train", KALM_NOISE_TRAIN},
    {"babble", "Babble", KALM_NOISE_BABBLE},
    {"factory", "Factory", KALM_NOISE_FACTORY},
    {"cockpit", "Cockpit", KALM_NOISE_COCKPIT},
    {"keyboard", "Keyboard", KALM_NOISE_KEYBOARD},
    {"household", "Household", KALM_NOISE_HOUSEHOLD},
    {"gentle", "Gentle", KALM_NOISE_ANY},
};

static void load_preset(Host* host, size_t index) {
    char uri[96];
    snprintf(uri, sizeof uri, "%s:preset:%s", host->plugin->uri, presets[index].key);
    expect_case("%s", uri);
    lilv_world_load_resource(bundle_world(), bundle_node(uri));
    LilvState* state = lilv_state_new_from_world(bundle_world(), bundle_map(), bundle_node(uri));
    CHECK(state != NULL && strcmp(lilv_state_get_label(state), presets[index].label) == 0);
    host_apply(host, state);
    lilv_state_free(state);
}

static bool is_preset_control(const char* symbol) {
    bool found = false;
    for (size_t i = 0; i < COUNT(preset_controls); i++) {
        found |= strcmp(symbol, preset_controls[i]) == 0;
    }
    return found;
}

static void check_what_it_sets(Variant variant, size_t index) {
    const float untouched = -1.0F;
    Host* host = host_open(variant, rate_hz);
    host_learn(host, clip_white_noise(rate_hz, 0.1, -40.0, 1));
    for (size_t i = 0; i < variant.plugin->control_count; i++) {
        host->values[i] = untouched;
    }
    load_preset(host, index);
    bool as_described = *host_port(host, "noise_type") == (float)presets[index].noise_type;
    for (size_t i = 0; i < variant.plugin->control_count; i++) {
        const PortInfo* port = &variant.plugin->ports[i];
        const float value = host->values[i];
        as_described &= is_preset_control(port->symbol)
                            ? value >= port->minimum && value <= port->maximum
                            : value == untouched;
    }
    expect_true("sets its three controls and no other", as_described);
    host_process(host, clip_silence(rate_hz, 0.0));
    expect_true("spares the noise profile", *host_port(host, "has_profile") == 1.0F);
    host_close(host);
}

// The last preset is Gentle.
static void check_sounds(Variant variant) {
    const Clip speech = clip_speech(rate_hz, 1.5, 3.0);
    const Clip input = clip_noisy_speech(rate_hz, 1.5, 3.0);
    Clip outputs[COUNT(presets)];
    for (size_t index = 0; index < COUNT(presets); index++) {
        Host* host = host_open(variant, rate_hz);
        load_preset(host, index);
        outputs[index] = host_clean(host, input);
        host_close(host);
        expect_at_least("drop in a pause in dB", clip_drop_db(input, outputs[index], 0.8, 1.4),
                        5.0);
        expect_at_least("gain of the voice in dB", clip_gain_db(speech, outputs[index], 1.5, 2.9),
                        -2);
        bool differs = !clip_identical(outputs[index], variant_clean(variant, input));
        for (size_t earlier = 0; earlier < index; earlier++) {
            differs &= !clip_identical(outputs[index], outputs[earlier]);
        }
        expect_true("differs from the default and from the others", differs);
    }
    const Clip gentle = outputs[COUNT(presets) - 1];
    bool keeps_most = true;
    for (size_t index = 0; index + 1 < COUNT(presets); index++) {
        keeps_most &=
            clip_gain_db(speech, gentle, 1.5, 2.9) > clip_gain_db(speech, outputs[index], 1.5, 2.9);
    }
    expect_true("keeps the most of the voice", keeps_most);
}

int main(void) {
    const char* const names[] = {"mono", "stereo"};
    for (size_t i = 0; i < COUNT(names); i++) {
        const Variant variant = bundle_default_variant(names[i]);
        LilvNodes* listed =
            lilv_plugin_get_related(variant.plugin->lilv, bundle_node(LV2_PRESETS__Preset));
        CHECK(lilv_nodes_size(listed) == COUNT(presets));
        lilv_nodes_free(listed);
        for (size_t index = 0; index < COUNT(presets); index++) {
            check_what_it_sets(variant, index);
        }
        check_sounds(variant);
    }
    return expect_status();
}
