// Usage: kalm_write_tables [PREFIX]
// Prints the denoiser's limits, controls, meters and presets as JSON, after the prefix.
#include "catalogue.h"
#include "presets.h"

#include <stdio.h>
#include <stdlib.h>

static const char* comma(size_t index) {
    return index > 0 ? "," : "";
}

static bool is_in_mono(const Port* control) {
    for (size_t i = 0; i < mono_plugin.control_count; ++i) {
        if (mono_plugin.controls[i].id == control->id) {
            return true;
        }
    }
    return false;
}

static void print_control(const Port* control, const Kalm* fresh) {
    const bool is_switch = control->kind == PORT_SWITCH || control->kind == PORT_TRIGGER ||
                           control->kind == PORT_ENABLED;
    printf("\n  \"%s\": {\"id\": %d, \"minimum\": %g, \"maximum\": %g, \"default\": %g, "
           "\"is_switch\": %s, \"is_in_mono\": %s, \"choices\": {",
           control->symbol, control->id, control->minimum, control->maximum,
           kalm_get(fresh, (KalmControl)control->id), is_switch ? "true" : "false",
           is_in_mono(control) ? "true" : "false");
    for (size_t i = 0; control->choices != NULL && control->choices[i].label != NULL; ++i) {
        printf("%s\"%s\": %d", comma(i), control->choices[i].label, control->choices[i].value);
    }
    printf("}}");
}

static void print_preset(const Preset* preset) {
    printf("\n  \"%s\": {\"label\": \"%s\", \"controls\": {", preset->key, preset->label);
    for (size_t i = 0; i < PRESET_MAX_SETTINGS && preset->settings[i].symbol != NULL; ++i) {
        printf("%s\"%s\": %g", comma(i), preset->settings[i].symbol, preset->settings[i].value);
    }
    printf("}}");
}

int main(int argc, char** argv) {
    Kalm* fresh = NULL;
    if (kalm_new(KALM_MIN_RATE_HZ, KALM_MAX_CHANNELS, &fresh) != KALM_OK) {
        return EXIT_FAILURE;
    }
    printf("%s{\"lowest_rate_hz\": %d, \"highest_rate_hz\": %d, \"profile_bytes\": %d,\n",
           argc > 1 ? argv[1] : "", KALM_MIN_RATE_HZ, KALM_MAX_RATE_HZ, KALM_MAX_PROFILE_BYTES);
    printf("\"controls\": {");
    for (size_t i = 0; i < stereo_plugin.control_count; ++i) {
        printf("%s", comma(i));
        print_control(&stereo_plugin.controls[i], fresh);
    }
    printf("},\n\"meters\": {");
    size_t count = 0;
    for (size_t i = 0; i < stereo_plugin.meter_count; ++i) {
        const Port* meter = &stereo_plugin.meters[i];
        if (meter->kind != PORT_LATENCY) {
            printf("%s\n  \"%s\": %d", comma(count++), meter->symbol, meter->id);
        }
    }
    printf("},\n\"presets\": {");
    for (size_t i = 0; preset_at(i) != NULL; ++i) {
        printf("%s", comma(i));
        print_preset(preset_at(i));
    }
    printf("}}\n");
    kalm_free(fresh);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
