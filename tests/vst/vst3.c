// The player's VST3 side.
#include "check.h"
#include "player.h"
#include "system.h"

// The headers use these tags as types.
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;

#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>

// Calls a method of a COM object, which is a pointer to its table of functions.
#define CALL(object, method, ...) (*(object))->method(object, __VA_ARGS__)

enum {
    LATENCY_ID,
    PROGRAM_ID,
    FIRST_PORT_ID,
};

// The host's objects. Each starts with its table.
typedef struct {
    struct v3_param_value_queue* table;
    v3_param_id id;
    double value;
} Queue;

typedef struct {
    struct v3_param_changes* table;
    int32_t count;
    Queue queues[MAX_CHANGES];
} Queues;

typedef struct {
    struct v3_bstream* table;
    Blob* blob;
} Stream;

typedef struct {
    struct v3_component_handler* table;
    Player* player;
    struct v3_plugin_factory** factory;
    struct v3_class_info info;
    struct v3_component** component;
    struct v3_audio_processor** processor;
    struct v3_edit_controller** controller;
    double latency_value; // as last put out
    double forwarded_latency_value;
} Host;

static v3_param_id queue_id(void* self) {
    return ((Queue*)self)->id;
}

static int32_t queue_length(void* self) {
    (void)self;
    return 1;
}

static v3_result queue_get(void* self, int32_t index, int32_t* offset, double* value) {
    *offset = index;
    *value = ((Queue*)self)->value;
    return V3_OK;
}

static v3_result queue_add(void* self, int32_t offset, double value, int32_t* index) {
    *index = offset;
    ((Queue*)self)->value = value;
    return V3_OK;
}

static int32_t queues_count(void* self) {
    return ((Queues*)self)->count;
}

static struct v3_param_value_queue** queues_get(void* self, int32_t index) {
    return &((Queues*)self)->queues[index].table;
}

static struct v3_param_value_queue** queues_add(void* self, v3_param_id* id, int32_t* index) {
    static struct v3_param_value_queue table = {.get_param_id = queue_id,
                                                .get_point_count = queue_length,
                                                .get_point = queue_get,
                                                .add_point = queue_add};
    Queues* queues = self;
    CHECK(queues->count < MAX_CHANGES);
    *index = queues->count++;
    queues->queues[*index] = (Queue){&table, *id, 0.0};
    return queues_get(self, *index);
}

static v3_result stream_read(void* self, void* bytes, int32_t size, int32_t* done) {
    *done = (int32_t)blob_read(((Stream*)self)->blob, bytes, (size_t)size);
    return V3_OK;
}

static v3_result stream_write(void* self, void* bytes, int32_t size, int32_t* done) {
    *done = (int32_t)blob_write(((Stream*)self)->blob, bytes, (size_t)size);
    return V3_OK;
}

static void read_latency(Host* host) {
    host->player->latency_frames = (*host->processor)->get_latency_samples(host->processor);
}

static v3_result restart(void* self, int32_t flags) {
    if (flags & V3_RESTART_LATENCY_CHANGED) {
        read_latency(self);
    }
    return V3_OK;
}

static void open_plugin(Player* player) {
    static struct v3_component_handler handler = {.restart_component = restart};
    Host* host = player->own = calloc(1, sizeof *host);
    CHECK(host != NULL);
    *host = (Host){.table = &handler, .player = player};
    bool (*enter)(void*) = NULL;
    void* (*get_factory)(void) = NULL;
    module_find(player->module, ON_WINDOWS_ELSE("InitDll", "ModuleEntry"), &enter);
    module_find(player->module, "GetPluginFactory", &get_factory);
    CHECK(enter(player->module));
    host->factory = get_factory();
    CHECK(CALL(host->factory, get_class_info, 0, &host->info) == V3_OK);
    CHECK(CALL(host->factory, create_instance, host->info.class_id, v3_component_iid,
               (void**)&host->component) == V3_OK);
    CHECK(CALL(host->component, initialize, NULL) == V3_OK);
    CHECK(CALL(host->component, query_interface, v3_audio_processor_iid,
               (void**)&host->processor) == V3_OK);
    CHECK(CALL(host->component, query_interface, v3_edit_controller_iid,
               (void**)&host->controller) == V3_OK);
    CHECK(CALL(host->controller, set_component_handler, &host->table) == V3_OK);
}

static void close_plugin(Player* player) {
    Host* host = player->own;
    (*host->controller)->unref(host->controller);
    (*host->processor)->unref(host->processor);
    CHECK((*host->component)->terminate(host->component) == V3_OK);
    (*host->component)->unref(host->component);
    (*host->factory)->unref(host->factory);
    bool (*leave)(void) = NULL;
    module_find(player->module, ON_WINDOWS_ELSE("ExitDll", "ModuleExit"), &leave);
    CHECK(leave());
}

// As hosts do, this first offers layouts that the plugin may not have.
static void offer_layouts(Player* player) {
    const Host* host = player->own;
    const bool is_mono = player->plugin->channel_count == 1;
    const v3_speaker_arrangement stereo = V3_SPEAKER_L | V3_SPEAKER_R;
    v3_speaker_arrangement own[] = {is_mono ? V3_SPEAKER_M : stereo, stereo};
    v3_speaker_arrangement other = is_mono ? stereo : V3_SPEAKER_M;
    CHECK(CALL(host->processor, set_bus_arrangements, &other, 1, own, 1) == V3_FALSE);
    CHECK(CALL(host->processor, set_bus_arrangements, own, 1, &other, 1) == V3_FALSE);
    CHECK(CALL(host->processor, set_bus_arrangements, own, 2, own, 1) == V3_FALSE);
    CHECK(CALL(host->processor, set_bus_arrangements, own, 1, own, 1) == V3_OK);
}

static void start(Player* player, double rate_hz) {
    Host* host = player->own;
    offer_layouts(player);
    struct v3_process_setup setup = {V3_REALTIME, V3_SAMPLE_32, MAX_BLOCK_FRAMES, rate_hz};
    CHECK(CALL(host->processor, setup_processing, &setup) == V3_OK);
    CHECK(CALL(host->component, set_active, true) == V3_OK);
    read_latency(host);
    CHECK(CALL(host->processor, set_processing, true) == V3_OK);
}

static void stop(Player* player) {
    Host* host = player->own;
    CHECK(CALL(host->processor, set_processing, false) == V3_OK);
    CHECK(CALL(host->component, set_active, false) == V3_OK);
}

static void reset(Player* player) {
    Host* host = player->own;
    CHECK(CALL(host->processor, set_processing, false) == V3_OK);
    CHECK(CALL(host->processor, set_processing, true) == V3_OK);
}

static void run(Player* player, float** channels, uint32_t frame_count) {
    static struct v3_param_changes table = {.get_param_count = queues_count,
                                            .get_param_data = queues_get,
                                            .add_param_data = queues_add};
    Host* host = player->own;
    Queues in = {.table = &table};
    Queues out = {.table = &table};
    for (size_t i = 0; i < player->change_count; i++) {
        v3_param_id id = FIRST_PORT_ID + (v3_param_id)player->changes[i].port;
        int32_t index = 0;
        queue_add(queues_add(&in, &id, &index), 0, player_normalise(player, player->changes[i]),
                  &index);
    }
    struct v3_audio_bus_buffers bus = {.num_channels = (int32_t)player->plugin->channel_count,
                                       .channel_buffers_32 = channels};
    struct v3_process_data data = {.nframes = (int32_t)frame_count,
                                   .num_input_buses = 1,
                                   .num_output_buses = 1,
                                   .inputs = &bus,
                                   .outputs = &bus,
                                   .input_params = &in.table,
                                   .output_params = &out.table};
    CHECK(CALL(host->processor, process, &data) == V3_OK);
    for (int32_t i = 0; i < out.count; i++) {
        if (out.queues[i].id == LATENCY_ID) {
            host->latency_value = out.queues[i].value;
        }
    }
}

// As hosts do, this tells the controller only of a value that differs from the last.
static void idle(Player* player) {
    Host* host = player->own;
    if (host->latency_value != host->forwarded_latency_value) {
        host->forwarded_latency_value = host->latency_value;
        CALL(host->controller, set_parameter_normalised, LATENCY_ID, host->latency_value);
    }
}

static float get(Player* player, size_t port) {
    const Host* host = player->own;
    return player_denormalise(
        player, port, CALL(host->controller, get_parameter_normalised, FIRST_PORT_ID + port));
}

static void save(Player* player, Blob* state) {
    Stream stream = {&(struct v3_bstream){.write = stream_write}, state};
    CHECK(CALL(((Host*)player->own)->component, get_state, &stream.table) == V3_OK);
}

static bool restore(Player* player, Blob* state) {
    Stream stream = {&(struct v3_bstream){.read = stream_read}, state};
    state->position = 0;
    return CALL(((Host*)player->own)->component, set_state, &stream.table) == V3_OK;
}

static void choose_program(Player* player, unsigned program) {
    const Host* host = player->own;
    CALL(host->controller, set_parameter_normalised, PROGRAM_ID,
         CALL(host->controller, plain_parameter_to_normalised, PROGRAM_ID, program));
}

static void describe(Player* player, Blob* text) {
    const Host* host = player->own;
    blob_print(text, "\"%s\" ", host->info.name);
    for (size_t i = 0; i < sizeof host->info.class_id; i++) {
        blob_print(text, "%02X", host->info.class_id[i]);
    }
    for (int32_t i = 0; i < (*host->controller)->get_parameter_count(host->controller); i++) {
        struct v3_param_info info;
        CHECK(CALL(host->controller, get_parameter_info, i, &info) == V3_OK);
        CHECK(!(info.flags & V3_PARAM_IS_HIDDEN) || !(info.flags & V3_PARAM_CAN_AUTOMATE));
        blob_print(text, "\n  %u \"", (unsigned)info.param_id);
        for (const int16_t* letter = info.title; *letter; letter++) {
            blob_print(text, "%c", *letter);
        }
        blob_print(text, "\" %g to %g, flags %#x",
                   CALL(host->controller, normalised_parameter_to_plain, info.param_id, 0.0),
                   CALL(host->controller, normalised_parameter_to_plain, info.param_id, 1.0),
                   (unsigned)info.flags);
    }
}

const Format vst3_format = {
    .name = "vst3",
    .path = "vst3/kalm-%s.vst3/Contents/" KALM_PROCESSOR ON_WINDOWS_ELSE("-win/kalm-%s.vst3",
                                                                         "-linux/kalm-%s.so"),
    .open = open_plugin,
    .close = close_plugin,
    .start = start,
    .stop = stop,
    .reset = reset,
    .run = run,
    .idle = idle,
    .get = get,
    .save = save,
    .restore = restore,
    .choose_program = choose_program,
    .describe = describe,
};
