// A LADSPA plugin that makes one microphone of an interface's two inputs, by gain sharing: each
// input's gain is its share of the power. A voice keeps its level on either input or on both,
// where any fixed mix would lower the one case or raise the other.
#include <ladspa.h>
#include <math.h>
#include <stdlib.h>

enum {
    FIRST_INPUT,
    SECOND_INPUT,
    OUTPUT,
    PORT_COUNT
};

// What is slower than this, such as an offset, counts for nothing.
static const double drift_time_s = 0.002;
static const double power_time_s = 0.2;
// Gives silence a power, which keeps the shares defined and the states clear of denormals.
static const double least_amplitude = 1e-10;

typedef struct {
    double drift;
    double power;
} Detector;

typedef struct {
    LADSPA_Data* ports[PORT_COUNT];
    double drift_step;
    double power_step;
    Detector detectors[2];
} Mixer;

static LADSPA_Handle instantiate(const LADSPA_Descriptor* descriptor, unsigned long rate_hz) {
    (void)descriptor;
    Mixer* mixer = calloc(1, sizeof *mixer);
    if (mixer) {
        mixer->drift_step = -expm1(-1 / (drift_time_s * (double)rate_hz));
        mixer->power_step = -expm1(-1 / (power_time_s * (double)rate_hz));
    }
    return mixer;
}

static void connect_port(LADSPA_Handle handle, unsigned long index, LADSPA_Data* buffer) {
    ((Mixer*)handle)->ports[index] = buffer;
}

static double follow_power(const Mixer* mixer, Detector* detector, double sample) {
    const double sound = (isfinite(sample) ? sample : 0) - detector->drift;
    detector->drift += mixer->drift_step * (sound + least_amplitude);
    const double power = sound * sound + least_amplitude * least_amplitude;
    detector->power += mixer->power_step * (power - detector->power);
    return detector->power;
}

static void run(LADSPA_Handle handle, unsigned long frame_count) {
    Mixer* mixer = handle;
    for (unsigned long i = 0; i < frame_count; i++) {
        const double first = mixer->ports[FIRST_INPUT][i];
        const double second = mixer->ports[SECOND_INPUT][i];
        const double first_power = follow_power(mixer, &mixer->detectors[0], first);
        const double second_power = follow_power(mixer, &mixer->detectors[1], second);
        const double second_share = second_power / (first_power + second_power);
        mixer->ports[OUTPUT][i] = (LADSPA_Data)(first + second_share * (second - first));
    }
}

static const LADSPA_Descriptor descriptor = {
    .UniqueID = 5256004,
    .Label = "kalm_mixer",
    .Name = "Kalm microphone's mixer",
    .Maker = "The Kalm project",
    .Copyright = "GPL-2.0-or-later",
    .Properties = LADSPA_PROPERTY_HARD_RT_CAPABLE,
    .PortCount = PORT_COUNT,
    .PortDescriptors = (const LADSPA_PortDescriptor[]){LADSPA_PORT_AUDIO | LADSPA_PORT_INPUT,
                                                       LADSPA_PORT_AUDIO | LADSPA_PORT_INPUT,
                                                       LADSPA_PORT_AUDIO | LADSPA_PORT_OUTPUT},
    .PortNames = (const char* const[]){"Input 1", "Input 2", "Output"},
    .PortRangeHints = (const LADSPA_PortRangeHint[PORT_COUNT]){{0}},
    .instantiate = instantiate,
    .connect_port = connect_port,
    .run = run,
    .cleanup = free,
};

__attribute__((visibility("default"))) const LADSPA_Descriptor*
ladspa_descriptor(unsigned long Index) {
    return Index == 0 ? &descriptor : NULL;
}
