// The LADSPA plugins have the LV2 plugins' ports, defaults and sound.
#include "expect.h"
#include "host.h"

#include <math.h>
#include <string.h>

static float hinted_default(LADSPA_PortRangeHint hint) {
    const float span = hint.UpperBound - hint.LowerBound;
    switch (hint.HintDescriptor & LADSPA_HINT_DEFAULT_MASK) {
    case LADSPA_HINT_DEFAULT_MINIMUM:
        return hint.LowerBound;
    case LADSPA_HINT_DEFAULT_LOW:
        return hint.LowerBound + 0.25F * span;
    case LADSPA_HINT_DEFAULT_MIDDLE:
        return hint.LowerBound + 0.5F * span;
    case LADSPA_HINT_DEFAULT_HIGH:
        return hint.LowerBound + 0.75F * span;
    case LADSPA_HINT_DEFAULT_MAXIMUM:
        return hint.UpperBound;
    case LADSPA_HINT_DEFAULT_0:
        return 0.0F;
    case LADSPA_HINT_DEFAULT_1:
        return 1.0F;
    case LADSPA_HINT_DEFAULT_100:
        return 100.0F;
    case LADSPA_HINT_DEFAULT_440:
        return 440.0F;
    default:
        return NAN;
    }
}

static bool port_matches(const PluginInfo* plugin, const PortInfo* port) {
    const uint32_t index = port->index;
    const LADSPA_PortDescriptor kind = plugin->ladspa->PortDescriptors[index];
    const LADSPA_PortRangeHint hint = plugin->ladspa->PortRangeHints[index];
    const bool same_kind = kind == ((port->is_input ? LADSPA_PORT_INPUT : LADSPA_PORT_OUTPUT) |
                                    (port->is_audio ? LADSPA_PORT_AUDIO : LADSPA_PORT_CONTROL));
    if (port->is_audio) {
        return same_kind;
    }
    // sox wants a default for the meters too.
    const float value = hinted_default(hint);
    return same_kind && hint.LowerBound == port->minimum && hint.UpperBound == port->maximum &&
           (port->is_input ? value == port->default_value : !isnan(value));
}

static void test_descriptor(size_t index) {
    const PluginInfo* plugin = bundle_plugin_at(index);
    const LADSPA_Descriptor* ladspa = plugin->ladspa;
    expect_case("%s", ladspa->Label);
    expect_within("ID", (double)ladspa->UniqueID, 1001, 0xFFFFFF);
    expect_true("the ID is its own",
                index == 0 || ladspa->UniqueID > bundle_plugin_at(index - 1)->ladspa->UniqueID);
    expect_true("hard real-time, and works in place",
                ladspa->Properties == LADSPA_PROPERTY_HARD_RT_CAPABLE);
    bool all_match = ladspa->PortCount == plugin->shared_count;
    for (size_t i = 0; all_match && i < plugin->port_count; i++) {
        const PortInfo* port = &plugin->ports[i];
        all_match = port->index >= plugin->shared_count || port_matches(plugin, port);
    }
    expect_true("directions, ranges and defaults are those of the Turtle", all_match);
    const size_t latency = bundle_port(plugin, "latency")->index;
    expect_true("hosts can find the latency", strcmp(ladspa->PortNames[latency], "latency") == 0);
}

static void test_sound(Variant variant) {
    const Clip input = clip_noisy_speech(44100.0, 0.3, 0.8);
    Host* host = host_open_as(variant, FORMAT_LADSPA, input.rate_hz);
    for (size_t i = 0; i < variant.plugin->control_count; i++) {
        const PortInfo* port = &variant.plugin->ports[i];
        if (port->index < variant.plugin->shared_count && host->values[i] == port->default_value) {
            host->values[i] = hinted_default(variant.plugin->ladspa->PortRangeHints[port->index]);
        }
    }
    const Clip output = host_clean(host, input);
    expect_true("it changes the sound", !clip_identical(input, clip_channel(output, 0)));
    expect_true("identical to LV2", clip_identical(output, variant_clean(variant, input)));
    host_close(host);
}

int main(void) {
    for (size_t index = 0; bundle_plugin_at(index); index++) {
        test_descriptor(index);
    }
    for_each_variant(NULL, test_sound);
    return expect_status();
}
