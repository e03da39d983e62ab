#include "catalogue.h"
#include "denoiser_engine.h"
#include "presets.h"
#include "turtle.h"

#include <stdio.h>

static const Preset* preset_of(const Plugin* plugin, size_t index) {
    return plugin->engine == &denoiser_engine ? preset_for(plugin->channel_count, index) : NULL;
}

static void open_preset(const Plugin* plugin, const Preset* preset) {
    printf("\n<%s:preset:%s>\n\ta pset:Preset ;\n", plugin->uri, preset->key);
    printf("\tlv2:appliesTo <%s> ;\n\trdfs:label \"%s\" ;\n", plugin->uri, preset->label);
}

void print_preset_manifest(const Plugin* plugin) {
    for (size_t i = 0; preset_of(plugin, i); i++) {
        open_preset(plugin, preset_of(plugin, i));
        puts("\trdfs:seeAlso <presets.ttl> .");
    }
}

static void print_preset(const Plugin* plugin, const Preset* preset, const float* defaults) {
    open_preset(plugin, preset);
    printf("\trdfs:comment \"%s\" ;\n", preset->comment);
    for (size_t i = 0; plugin_port(plugin, i); i++) {
        const char* symbol = plugin_port(plugin, i)->symbol;
        if (presets_set_control(symbol)) {
            // Always with a decimal point: some hosts ignore a value that is not a float.
            printf("\tlv2:port [ lv2:symbol \"%s\" ; pset:value %.2f ] ;\n", symbol,
                   preset_value(preset, symbol, defaults[i]));
        }
    }
    puts("\tstate:state [ <" STATE_KEEP_PROFILE_URI "> true ] .");
}

void print_presets(const Plugin* plugin, const float* defaults) {
    for (size_t i = 0; preset_of(plugin, i); i++) {
        print_preset(plugin, preset_of(plugin, i), defaults);
    }
}
