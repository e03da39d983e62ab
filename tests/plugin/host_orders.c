// Replays the order in which hosts call a plugin, as read from their sources.
#define _GNU_SOURCE

#include "check.h"
#include "expect.h"
#include "host.h"

#include <string.h>
#include <sys/mman.h>

static const double rate_hz = 44100.0;

static State state;

static Clip noisy_speech(Variant variant) {
    return clip_spread(clip_noisy_speech(rate_hz, 1.5, 3.0), variant.plugin->channel_count);
}

static void expect_cleaned(Variant variant, Clip input, Clip output) {
    const Clip speech = clip_speech(rate_hz, 1.5, 3.0);
    expect_at_least("drop of the noise in dB", clip_drop_db(input, output, 0.8, 1.4), 10.0);
    expect_at_least("gain of the voice in dB", clip_gain_db(speech, output, 1.5, 2.9), -2.0);
    expect_true("identical to a plain run", clip_identical(output, variant_clean(variant, input)));
}

// Carla finds the latency with a run on two silent frames, and only then starts for real. It has
// no second mono instance for a plugin with state, so a stereo track needs the stereo plugin.
static void start_like_carla(Host* host, Variant variant) {
    CHECK(host_instantiate(host, variant, FORMAT_LV2, rate_hz));
    host_connect_controls(host);
    host_activate(host);
    host_process(host, clip_silence(rate_hz, 2.0 / rate_hz));
    expect_at_least("latency after the probe", *host_port(host, "latency"), 1.0);
    host_activate(host);
}

static void test_carla(Variant variant) {
    const Clip input = noisy_speech(variant);
    Host host;
    expect_case("Carla, %s", variant.name);
    start_like_carla(&host, variant);
    expect_cleaned(variant, input, host_clean(&host, input));
    host_learn(&host, clip_part(input, 0.0, 1.0));
    *host_port(&host, "hold_profile") = 1.0F;
    state.count = 0;
    host_save_over(&host, &state);
    host_activate(&host);
    const Clip before = host_clean(&host, input);

    Host reopened;
    start_like_carla(&reopened, variant);
    memcpy(reopened.values, host.values, sizeof host.values);
    CHECK(host_restore(&reopened, &state) == LV2_STATE_SUCCESS);
    expect_true("a reopened project sounds the same",
                clip_identical(before, host_clean(&reopened, input)));
    host_cleanup(&host);
    host_cleanup(&reopened);
}

static bool reopens_with_profile(Variant variant, float clear_profile) {
    Host host;
    start_like_carla(&host, variant);
    host_learn(&host, clip_white_noise(rate_hz, 0.2, -50.0, 2));
    CHECK(host_restore(&host, &state) == LV2_STATE_SUCCESS);
    *host_port(&host, "clear_profile") = clear_profile;
    host_process(&host, clip_silence(rate_hz, 0.01));
    const bool has_profile = *host_port(&host, "has_profile") == 1.0F;
    host_cleanup(&host);
    return has_profile;
}

static void set_and_run(Host* host, const char* symbol, float value) {
    *host_port(host, symbol) = value;
    host_process(host, clip_silence(rate_hz, 0.01));
}

// Carla hands back every key that was ever stored, even one that the last save left out.
static void test_carla_keeping_keys(Variant variant) {
    const Clip noise = clip_white_noise(rate_hz, 0.2, -40.0, 1);
    Host host;
    expect_case("Carla's keys, %s", variant.name);
    start_like_carla(&host, variant);
    state.count = 0;
    host_save_over(&host, &state);
    host_learn(&host, noise);
    host_save_over(&host, &state);
    expect_true("a profile learned after the first save opens", reopens_with_profile(variant, 0));
    set_and_run(&host, "clear_profile", 1.0F);
    host_save_over(&host, &state);
    expect_true("a cleared profile stays cleared", !reopens_with_profile(variant, 0));

    host_learn(&host, noise);
    host_save_over(&host, &state);
    expect_true("Clear that was saved on is no press", reopens_with_profile(variant, 1));
    set_and_run(&host, "clear_profile", 0.0F);
    host_save_over(&host, &state);
    expect_true("once saved off, it is one again", !reopens_with_profile(variant, 1));
    host_cleanup(&host);
}

// PipeWire reads the latency straight after activation. Any other port may not be valid yet, so
// here they lead to memory that cannot be touched.
static void test_activation(Variant variant) {
    const size_t size = 4096;
    float* forbidden = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(forbidden != MAP_FAILED);
    for (Format format = FORMAT_LV2; format <= FORMAT_LADSPA; format++) {
        Host host;
        CHECK(host_instantiate(&host, variant, format, rate_hz));
        float* latency = host_port(&host, "latency");
        for (uint32_t i = 0; i < lilv_plugin_get_num_ports(variant.plugin->lilv); i++) {
            float* buffer =
                i == bundle_port(variant.plugin, "latency")->index ? latency : forbidden;
            if (format == FORMAT_LV2) {
                variant.plugin->lv2->connect_port(host.handle, i, buffer);
            } else if (i < variant.plugin->shared_count) {
                variant.plugin->ladspa->connect_port(host.handle, i, buffer);
            }
        }
        host_activate(&host);
        expect_at_least("latency after activation", *latency, 1.0);

        host_cleanup(&host);

        Host* paused = host_open_as(variant, format, rate_hz);
        const float before = *host_port(paused, "latency");
        *host_port(paused, "latency") = 0.0F;
        host_activate(paused);
        expect_true("after a pause it is as before", *host_port(paused, "latency") == before);
        host_close(paused);
    }
    munmap(forbidden, size);
}

static float* port_named(Host* host, const LilvNode* name) {
    float* found = NULL;
    for (uint32_t i = 0; i < host->plugin->port_count; i++) {
        const LilvPlugin* plugin = host->plugin->lilv;
        LilvNode* own = lilv_port_get_name(
            plugin, lilv_plugin_get_port_by_index(plugin, host->plugin->ports[i].index));
        if (lilv_node_equals(own, name)) {
            CHECK(found == NULL);
            found = &host->values[i];
        }
        lilv_node_free(own);
    }
    CHECK(found != NULL);
    return found;
}

// Audacity applies an effect with a new instance. That gets the input controls, by name, and no
// state. The latency is read after the first block.
static void test_audacity(Variant variant) {
    const Clip input = noisy_speech(variant);
    const LilvPlugin* plugin = variant.plugin->lilv;
    expect_case("Audacity, %s", variant.name);
    Host* preview = host_open(variant, rate_hz);
    host_learn(preview, clip_part(input, 0.0, 1.0));
    *host_port(preview, "hold_profile") = 1.0F;

    Host host;
    CHECK(host_instantiate(&host, variant, FORMAT_LV2, rate_hz));
    memset(host.values, 0, sizeof host.values);
    for (uint32_t i = 0; i < variant.plugin->control_count; i++) {
        LilvNode* name = lilv_port_get_name(
            plugin, lilv_plugin_get_port_by_index(plugin, variant.plugin->ports[i].index));
        *port_named(&host, name) = preview->values[i];
        lilv_node_free(name);
    }
    host_connect_controls(&host);
    host_activate(&host);
    expect_cleaned(variant, input, host_clean(&host, input));
    host_cleanup(&host);
    host_close(preview);
}

// Older versions never activate, and newer ones do so with no port connected.
static void test_ffmpeg(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.2, 0.5);
    for (unsigned activates = 0; activates < 2; activates++) {
        Host host;
        CHECK(host_instantiate(&host, variant, FORMAT_LV2, rate_hz));
        if (activates) {
            host_activate(&host);
        }
        host_connect_controls(&host);
        expect_case("ffmpeg, %s, %u activations", variant.name, activates);
        expect_true("identical to a plain run",
                    clip_identical(variant_clean(variant, input), host_clean(&host, input)));
        host_cleanup(&host);
    }
}

static void test_bare_host(Variant variant) {
    const LV2_Descriptor* lv2 = variant.plugin->lv2;
    const LV2_Feature* const no_features[] = {NULL};
    const Clip input = clip_noisy_speech(rate_hz, 0.2, 0.5);
    Host* host = host_open(variant, rate_hz);
    const Clip wanted = host_process(host, input);
    host_cleanup(host);
    host->handle = lv2->instantiate(lv2, rate_hz, KALM_BUNDLE_DIR "/", no_features);
    CHECK(host->handle != NULL);
    lv2->run(host->handle, 0);
    host_connect_controls(host);
    expect_true("it needs no feature", clip_identical(wanted, host_process(host, input)));
    host_close(host);
}

// A host that was written against the first release connects no port that came later.
static void test_host_of_the_first_release(Variant variant) {
    const Clip input = clip_noisy_speech(rate_hz, 0.2, 0.5);
    Host host;
    CHECK(host_instantiate(&host, variant, FORMAT_LV2, rate_hz));
    for (size_t i = 0; i < variant.plugin->port_count; i++) {
        const PortInfo* port = &variant.plugin->ports[i];
        if (!port->is_audio && port->index < variant.plugin->shared_count) {
            variant.plugin->lv2->connect_port(host.handle, port->index, &host.values[i]);
        }
    }
    expect_true("the ports that are not connected have their defaults",
                clip_identical(variant_clean(variant, input), host_clean(&host, input)));
    host_cleanup(&host);
}

int main(void) {
    for_each_denoiser(test_host_of_the_first_release);
    for_each_denoiser(test_carla);
    for_each_denoiser(test_carla_keeping_keys);
    for_each_variant(NULL, test_activation);
    for_each_denoiser(test_audacity);
    for_each_variant(NULL, test_ffmpeg);
    for_each_variant(NULL, test_bare_host);
    return expect_status();
}
