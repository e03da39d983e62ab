// Usage: read-controls PLUGIN [SYMBOL=VALUE]...
// Checks that a LADSPA library loads, and reads settings for its mono denoiser as kalm-render
// reads them. Prints a line for each: the port's name, a tab and the number.
#include "catalogue.h"
#include "core/controls.h"

#include <dlfcn.h>
#include <ladspa.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const LADSPA_Descriptor* load_denoiser(const char* path, Failure* failure) {
    void* library = dlopen(path, RTLD_NOW);
    LADSPA_Descriptor_Function descriptor_at = NULL;
    if (library) {
        *(void**)&descriptor_at = dlsym(library, "ladspa_descriptor");
    }
    for (unsigned long i = 0; descriptor_at && descriptor_at(i); i++) {
        if (strcmp(descriptor_at(i)->Label, mono_plugin.ladspa_label) == 0) {
            return descriptor_at(i);
        }
    }
    failure_set(failure, "could not load %s: %s", path,
                descriptor_at ? "it is not Kalm's plugin" : dlerror());
    return NULL;
}

// LADSPA has no symbols and no names for choices, so those come from the port's description.
static Control describe(const Port* port, const LADSPA_PortRangeHint* range) {
    Control control = {
        .symbol = text_new("%s", port->symbol),
        .unit = text_new("%s", ""),
        .is_input = true,
        .is_switch = port_is_switch(port),
        .is_enumeration = port->kind == PORT_CHOICE,
        .minimum = range->LowerBound,
        .maximum = range->UpperBound,
        .choice_count = port->choices ? (size_t)port_choice_count(port) : 0,
    };
    control.choices = allocate(control.choice_count, sizeof(Choice));
    for (size_t i = 0; i < control.choice_count; i++) {
        control.choices[i] =
            (Choice){(float)port->choices[i].value, text_new("%s", port->choices[i].label)};
    }
    return control;
}

// The controls are the first ports, and LADSPA lacks those that were added later.
static Controls controls_of(const LADSPA_Descriptor* denoiser) {
    Controls controls = {allocate(mono_plugin.control_count, sizeof(Control)), 0};
    for (size_t i = 0; i < mono_plugin.control_count &&
                       denoiser->PortDescriptors[i] == (LADSPA_PORT_CONTROL | LADSPA_PORT_INPUT);
         i++) {
        controls.items[controls.count++] =
            describe(&mono_plugin.controls[i], &denoiser->PortRangeHints[i]);
    }
    return controls;
}

static bool print_setting(const LADSPA_Descriptor* denoiser, const Controls* controls,
                          const char* setting, Failure* failure) {
    const char* equals = strchr(setting, '=');
    if (!equals) {
        return FAIL(failure, "--set takes SYMBOL=VALUE, such as reduction=20, not '%s'", setting);
    }
    const Control* control = controls_find(controls, setting, (size_t)(equals - setting), failure);
    float value = 0;
    if (!control || !control_parse(control, equals + 1, &value, failure)) {
        return false;
    }
    printf("%s\t%g\n", denoiser->PortNames[control - controls->items], value);
    return true;
}

int main(int argc, char** argv) {
    Failure failure = {"give the path of kalm.so"};
    const LADSPA_Descriptor* denoiser = argc > 1 ? load_denoiser(argv[1], &failure) : NULL;
    bool is_read = denoiser != NULL;
    if (denoiser) {
        Controls controls = controls_of(denoiser);
        for (int i = 2; is_read && i < argc; i++) {
            is_read = print_setting(denoiser, &controls, argv[i], &failure);
        }
        controls_free(&controls);
    }
    if (!is_read) {
        fprintf(stderr, "kalm-microphone: %s\n", failure.text);
    }
    return is_read ? EXIT_SUCCESS : EXIT_FAILURE;
}
