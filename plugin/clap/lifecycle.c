#include "lifecycle.h"

#include "gui.h"
#include "parameters.h"
#include "state.h"

#include <clap/ext/audio-ports.h>
#include <clap/ext/latency.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned channel_count_of(const clap_plugin_t* plugin) {
    return processor_plugin(instance_of(plugin)->processor)->channel_count;
}

static bool init(const clap_plugin_t* plugin) {
    ClapInstance* self = instance_of(plugin);
    self->host_parameters = self->host->get_extension(self->host, CLAP_EXT_PARAMS);
    return true;
}

static void destroy(const clap_plugin_t* plugin) {
#if KALM_HAS_EDITOR
    gui_extension.destroy(plugin);
#endif
    processor_free(instance_of(plugin)->processor);
    free(instance_of(plugin));
}

static bool activate(const clap_plugin_t* plugin, double rate_hz, uint32_t least_frames,
                     uint32_t most_frames) {
    (void)least_frames;
    (void)most_frames;
    ClapInstance* self = instance_of(plugin);
    const KalmStatus status = processor_set_rate(self->processor, rate_hz);
    if (status != KALM_OK) {
        fprintf(stderr, "Kalm leaves the sound untreated at %g Hz: %s\n", rate_hz,
                kalm_status_message(status));
    }
    const uint32_t before = self->latency_frames;
    self->rate_hz = rate_hz;
    self->latency_frames = processor_activate(self->processor);
    self->may_ask_for_restart = true;
    const clap_host_latency_t* listener = self->host->get_extension(self->host, CLAP_EXT_LATENCY);
    if (listener && self->latency_frames != before) {
        listener->changed(self->host);
    }
    return true;
}

static void deactivate(const clap_plugin_t* plugin) {
    instance_of(plugin)->may_ask_for_restart = false;
}

static bool start_processing(const clap_plugin_t* plugin) {
    (void)plugin;
    return true;
}

static void do_nothing(const clap_plugin_t* plugin) {
    (void)plugin;
}

static void reset(const clap_plugin_t* plugin) {
    processor_activate(instance_of(plugin)->processor);
}

static bool has_channels(const clap_audio_buffer_t* buses, uint32_t bus_count,
                         unsigned channel_count) {
    return bus_count > 0 && buses->data32 && buses->channel_count >= channel_count;
}

static clap_process_status process(const clap_plugin_t* plugin, const clap_process_t* block) {
    if (!has_channels(block->audio_inputs, block->audio_inputs_count, channel_count_of(plugin)) ||
        !has_channels(block->audio_outputs, block->audio_outputs_count, channel_count_of(plugin))) {
        parameters_extension.flush(plugin, block->in_events, block->out_events);
        return block->frames_count > 0 ? CLAP_PROCESS_ERROR : CLAP_PROCESS_CONTINUE;
    }
    block->audio_outputs->constant_mask = 0;
    run_with_events(instance_of(plugin), block->audio_inputs->data32, block->audio_outputs->data32,
                    block->frames_count, block->in_events, block->out_events);
    return CLAP_PROCESS_CONTINUE;
}

static uint32_t count_buses(const clap_plugin_t* plugin, bool is_input) {
    (void)plugin;
    (void)is_input;
    return 1;
}

static bool describe_bus(const clap_plugin_t* plugin, uint32_t index, bool is_input,
                         clap_audio_port_info_t* info) {
    const bool is_mono = channel_count_of(plugin) == 1;
    // Projects may refer to these.
    const clap_id id = is_mono ? 0x7FFFFFFE : 0x7FFFFFFD;
    *info = (clap_audio_port_info_t){
        .id = id,
        .flags = CLAP_AUDIO_PORT_IS_MAIN,
        .channel_count = channel_count_of(plugin),
        .port_type = is_mono ? CLAP_PORT_MONO : CLAP_PORT_STEREO,
        .in_place_pair = id,
    };
    snprintf(info->name, sizeof info->name, "Audio %s", is_input ? "Input" : "Output");
    return index == 0;
}

static uint32_t get_latency(const clap_plugin_t* plugin) {
    return instance_of(plugin)->latency_frames;
}

static const void* get_extension(const clap_plugin_t* plugin, const char* id) {
    static const clap_plugin_audio_ports_t buses = {count_buses, describe_bus};
    static const clap_plugin_latency_t latency = {get_latency};
    static const struct {
        const char* id;
        const void* functions;
    } extensions[] = {
        {CLAP_EXT_AUDIO_PORTS, &buses},
        {CLAP_EXT_LATENCY, &latency},
        {CLAP_EXT_PARAMS, &parameters_extension},
        {CLAP_EXT_STATE, &state_extension},
        {PRESET_LOAD_ID, &preset_load_extension},
#if KALM_HAS_EDITOR
        {CLAP_EXT_GUI, &gui_extension},
        {CLAP_EXT_TIMER_SUPPORT, &timer_extension},
#endif
    };
    (void)plugin;
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        if (strcmp(id, extensions[i].id) == 0) {
            return extensions[i].functions;
        }
    }
    return NULL;
}

const clap_plugin_t* clap_instance_new(const Plugin* plugin,
                                       const clap_plugin_descriptor_t* descriptor,
                                       const clap_host_t* host) {
    ClapInstance* self = calloc(1, sizeof *self);
    Processor* processor = self ? processor_new(plugin) : NULL;
    if (!processor) {
        free(self);
        return NULL;
    }
    self->clap = (clap_plugin_t){
        .desc = descriptor,
        .plugin_data = self,
        .init = init,
        .destroy = destroy,
        .activate = activate,
        .deactivate = deactivate,
        .start_processing = start_processing,
        .stop_processing = do_nothing,
        .reset = reset,
        .process = process,
        .get_extension = get_extension,
        .on_main_thread = do_nothing,
    };
    self->host = host;
    self->processor = processor;
    self->latency_frames = processor_activate(processor);
    memcpy(self->sent_meters, processor_defaults(processor), sizeof self->sent_meters);
    return &self->clap;
}
