// The factory presets, loaded through lilv as a host loads them.
#include "check.h"
#include "expect.h"
#include "host.h"

#include <lv2/presets/presets.h>
#include <string.h>

static const double rate_hz = 16000.0;
static const char* const preset_controls[] = {"reduction", "tuning",     "noise_type",
                                              "dereverb",  "keep_music", "bleed"};

enum {
    GENTLE = 11, // the presets for noises come before it, and those for jobs after
    AUDIOBOOK = 14,
    TRANSCRIPTION,
    TWO_MICROPHONES,
};

static const struct {
    const char* key;
    const char* label;
    KalmNoiseType noise_type;
    const char* turns_on[2]; // of the controls that are off by default
} presets[] = {
    {"hiss", "Hiss", KALM_NOISE_HISS, {NULL}},
    {"fan", "Fan and air conditioning", KALM_NOISE_FAN, {NULL}},
    {"hum", "Mains hum", KALM_NOISE_HUM, {NULL}},
    {"car", "Car", KALM_NOISE_CAR, {NULL}},
    {"street", "Street", KALM_NOISE_STREET, {NULL}},
    {"train", "Train", KALM_NOISE_TRAIN, {NULL}},
    {"babble", "Babble", KALM_NOISE_BABBLE, {NULL}},
    {"factory", "Factory", KALM_NOISE_FACTORY, {NULL}},
    {"cockpit", "Cockpit", KALM_NOISE_COCKPIT, {NULL}},
    {"keyboard", "Keyboard", KALM_NOISE_KEYBOARD, {NULL}},
    {"household", "Household", KALM_NOISE_HOUSEHOLD, {NULL}},
    {"gentle", "Gentle", KALM_NOISE_ANY, {NULL}},
    {"podcast", "Podcast", KALM_NOISE_ANY, {"dereverb", "keep_music"}},
    {"echoing-room", "Echoing room", KALM_NOISE_ANY, {"dereverb"}},
    {"audiobook", "Audiobook", KALM_NOISE_ANY, {NULL}},
    {"transcription", "Transcription", KALM_NOISE_ANY, {NULL}},
    {"two-microphones", "Two microphones", KALM_NOISE_ANY, {"bleed"}},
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

static bool turns_on(size_t index, const char* symbol) {
    bool found = false;
    for (size_t i = 0; i < COUNT(presets->turns_on); i++) {
        found |= presets[index].turns_on[i] && strcmp(presets[index].turns_on[i], symbol) == 0;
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
        if (port->index >= variant.plugin->shared_count) {
            as_described &= (value > 0.0F) == turns_on(index, port->symbol);
        }
    }
    expect_true("sets its controls and no other", as_described);
    host_process(host, clip_silence(rate_hz, 0.0));
    expect_true("spares the noise profile", *host_port(host, "has_profile") == 1.0F);
    host_close(host);
}

static Clip cleaned_with(Variant variant, size_t index, Clip input) {
    Host* host = host_open(variant, rate_hz);
    load_preset(host, index);
    const Clip output = host_clean(host, input);
    host_close(host);
    return output;
}

static void check_jobs(Variant variant) {
    const Clip speech = clip_join(clip_speech(rate_hz, 0.5, 2.5), clip_silence(rate_hz, 2.0));
    const Clip input = clip_mix(speech, clip_white_noise(rate_hz, 4.5, -42.0, 2));
    const Clip book = cleaned_with(variant, AUDIOBOOK, input);
    expect_within("a floor of -42 dBFS becomes", clip_level_db(clip_part(book, 3.5, 4.4)), -67.0,
                  -60.0);
    const Clip words = cleaned_with(variant, TRANSCRIPTION, input);
    expect_within("drop in a pause in dB", clip_drop_db(input, words, 3.5, 4.4), 3.0, 6.1);
    expect_at_least("gain of the voice in dB", clip_gain_db(speech, words, 0.5, 2.5), -0.3);
}

static void check_sounds(Variant variant) {
    const Clip speech = clip_speech(rate_hz, 1.5, 3.0);
    const Clip input = clip_noisy_speech(rate_hz, 1.5, 3.0);
    Clip outputs[GENTLE + 1];
    for (size_t index = 0; index <= GENTLE; index++) {
        outputs[index] = cleaned_with(variant, index, input);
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
    const Clip gentle = outputs[GENTLE];
    bool keeps_most = true;
    for (size_t index = 0; index < GENTLE; index++) {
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
        const size_t count = variant.plugin->channel_count == 1 ? TWO_MICROPHONES : COUNT(presets);
        CHECK(lilv_nodes_size(listed) == count);
        lilv_nodes_free(listed);
        for (size_t index = 0; index < count; index++) {
            check_what_it_sets(variant, index);
        }
        check_sounds(variant);
        check_jobs(variant);
    }
    return expect_status();
}
