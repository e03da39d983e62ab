#include "processor.h"

#include "instance.h"
#include "profile_mailbox.h"
#include "reading_queue.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Processor {
    const Plugin* plugin;
    float defaults[PLUGIN_MAX_PORTS];
    _Atomic float shared_ports[PLUGIN_MAX_PORTS];
    ProfileMailbox mailbox;
    ReadingQueue readings;

    // A host may restart a VST3 from its main thread while audio runs. The thread that sets this
    // owns the rest, and the other does not wait.
    atomic_bool is_busy;
    atomic_bool wants_reset;
    Instance instance;
    float ports[PLUGIN_MAX_PORTS];
    double rate_hz; // 0 while the host's rate is one that Kalm cannot run at
    size_t frames_to_reading;
};

static size_t port_count(const Processor* self) {
    return self->plugin->control_count + self->plugin->meter_count;
}

static bool is_control(const Processor* self, size_t port) {
    return port < port_count(self) && !plugin_port(self->plugin, port)->is_meter;
}

static size_t port_of_kind(const Processor* self, PortKind kind) {
    size_t index = 0;
    while (plugin_port(self->plugin, index)->kind != kind) {
        index++;
    }
    return index;
}

static size_t frames_per_reading(const Processor* self) {
    return (size_t)ceil(self->rate_hz / READINGS_PER_SECOND);
}

static void adopt(Processor* self, const Instance* instance, double rate_hz) {
    self->instance = *instance;
    self->rate_hz = rate_hz;
    self->frames_to_reading = frames_per_reading(self);
    for (size_t i = 0; i < port_count(self); i++) {
        self->instance.ports[i] = &self->ports[i];
    }
}

Processor* processor_new(const Plugin* plugin) {
    const double rate_hz = 48000.0;
    Processor* self = calloc(1, sizeof *self);
    Instance instance;
    if (!self || instance_init(&instance, plugin, rate_hz) != KALM_OK) {
        free(self);
        return NULL;
    }
    self->plugin = plugin;
    adopt(self, &instance, rate_hz);
    for (size_t i = 0; i < port_count(self); i++) {
        const Port* port = plugin_port(plugin, i);
        self->defaults[i] =
            port->is_meter ? port->minimum : plugin->engine->get(instance.engine, port->id);
        self->shared_ports[i] = self->defaults[i];
    }
    processor_activate(self);
    return self;
}

void processor_free(Processor* processor) {
    if (processor) {
        instance_destroy(&processor->instance);
        free(processor);
    }
}

const Plugin* processor_plugin(const Processor* processor) {
    return processor->plugin;
}

const float* processor_defaults(const Processor* processor) {
    return processor->defaults;
}

KalmStatus processor_set_rate(Processor* processor, double rate_hz) {
    if (rate_hz > 0.0 && rate_hz == processor->rate_hz) {
        return KALM_OK;
    }
    Instance instance;
    const KalmStatus status = instance_init(&instance, processor->plugin, rate_hz);
    if (status != KALM_OK) {
        processor->rate_hz = 0.0;
        return status;
    }
    ProcessorState state;
    processor_save(processor, &state);
    profile_mailbox_post(&processor->mailbox, state.profile, state.profile_size);
    instance_destroy(&processor->instance);
    adopt(processor, &instance, rate_hz);
    return KALM_OK;
}

// Without audio, a run only sends the controls and reads the meters.
static void connect_audio(Processor* self, const float* const* inputs, float* const* outputs) {
    for (unsigned channel = 0; channel < self->plugin->channel_count; channel++) {
        self->instance.inputs[channel] = inputs ? inputs[channel] : NULL;
        self->instance.outputs[channel] = outputs ? outputs[channel] : NULL;
    }
}

// The claim comes first and the profile last, so a trigger that was restored with it acts before.
static void take_changes(Processor* self) {
    const bool has_profile = profile_mailbox_claim(&self->mailbox);
    for (size_t i = 0; i < port_count(self); i++) {
        self->ports[i] = self->shared_ports[i];
    }
    connect_audio(self, NULL, NULL);
    if (has_profile) {
        instance_run(&self->instance, 0, 0);
        kalm_load_profile(self->instance.engine, self->mailbox.bytes, self->mailbox.size);
        profile_mailbox_empty(&self->mailbox);
    }
}

// A block is cut where a reading is due, so that readings are evenly spaced at any block size.
static void run_with_readings(Processor* self, size_t frame_count) {
    size_t done = 0;
    while (reading_queue_has_room(&self->readings) &&
           frame_count - done >= self->frames_to_reading) {
        instance_run(&self->instance, done, self->frames_to_reading);
        done += self->frames_to_reading;
        self->frames_to_reading = frames_per_reading(self);
        reading_queue_add(&self->readings, self->instance.engine, self->rate_hz);
    }
    const size_t rest = frame_count - done;
    instance_run(&self->instance, done, rest);
    if (rest < self->frames_to_reading) {
        self->frames_to_reading -= rest;
    }
}

static void pass_through(Processor* self, const float* const* inputs, float* const* outputs,
                         size_t frame_count) {
    for (unsigned channel = 0; frame_count > 0 && channel < self->plugin->channel_count;
         channel++) {
        memmove(outputs[channel], inputs[channel], frame_count * sizeof(float));
    }
    instance_run(&self->instance, 0, 0);
    self->ports[port_of_kind(self, PORT_LATENCY)] = 0.0F;
}

static void run_alone(Processor* self, const float* const* inputs, float* const* outputs,
                      size_t frame_count) {
    if (atomic_exchange(&self->wants_reset, false)) {
        instance_activate(&self->instance);
    }
    take_changes(self);
    if (self->rate_hz == 0.0) {
        pass_through(self, inputs, outputs, frame_count);
    } else {
        connect_audio(self, inputs, outputs);
        run_with_readings(self, frame_count);
    }
    for (size_t i = 0; i < port_count(self); i++) {
        if (!is_control(self, i)) {
            self->shared_ports[i] = self->ports[i];
        }
    }
}

uint32_t processor_run(Processor* processor, const float* const* inputs, float* const* outputs,
                       size_t frame_count) {
    if (!atomic_exchange(&processor->is_busy, true)) {
        run_alone(processor, inputs, outputs, frame_count);
        processor->is_busy = false;
    } else if (frame_count > 0) {
        for (unsigned channel = 0; channel < processor->plugin->channel_count; channel++) {
            memset(outputs[channel], 0, frame_count * sizeof(float));
        }
    }
    return (uint32_t)processor_get(processor, port_of_kind(processor, PORT_LATENCY));
}

uint32_t processor_activate(Processor* processor) {
    processor->wants_reset = true;
    return processor_run(processor, NULL, NULL, 0);
}

void processor_set(Processor* processor, size_t port, float value) {
    if (is_control(processor, port) && !isnan(value)) {
        const Port* control = plugin_port(processor->plugin, port);
        processor->shared_ports[port] = fminf(fmaxf(value, control->minimum), control->maximum);
    }
}

float processor_get(const Processor* processor, size_t port) {
    return port < port_count(processor) ? processor->shared_ports[port] : 0.0F;
}

void processor_apply_preset(Processor* processor, const Preset* preset) {
    for (size_t i = 0; i < port_count(processor); i++) {
        const char* symbol = plugin_port(processor->plugin, i)->symbol;
        const float usual = processor->defaults[i];
        if (presets_set_control(symbol)) {
            processor_set(processor, i, preset_value(preset, symbol, usual));
        }
    }
}

float processor_flip_bypass(const Processor* processor, size_t port, float value) {
    return port == port_of_kind(processor, PORT_ENABLED) ? 1.0F - value : value;
}

void processor_save(Processor* processor, ProcessorState* state) {
    state->is_trigger_on = processor_get(processor, port_of_kind(processor, PORT_TRIGGER)) > 0.0F;
    if (!profile_mailbox_peek(&processor->mailbox, state->profile, &state->profile_size)) {
        state->profile_size = kalm_save_profile(processor->instance.engine, state->profile);
    }
}

// The audio thread cannot report a fault, so a spare denoiser tries the profile first.
static KalmStatus check_profile(const ProcessorState* state) {
    Kalm* spare = NULL;
    KalmStatus status = kalm_new(KALM_MIN_RATE_HZ, 1, &spare);
    if (status == KALM_OK) {
        status = kalm_load_profile(spare, state->profile, state->profile_size);
    }
    kalm_free(spare);
    return status;
}

KalmStatus processor_restore(Processor* processor, const ProcessorState* state) {
    const KalmStatus status = check_profile(state);
    if (status == KALM_OK) {
        processor_set(processor, port_of_kind(processor, PORT_TRIGGER), state->is_trigger_on);
        profile_mailbox_post(&processor->mailbox, state->profile, state->profile_size);
    }
    return status;
}

bool processor_take_reading(Processor* processor, Reading* reading) {
    return reading_queue_take(&processor->readings, reading);
}
