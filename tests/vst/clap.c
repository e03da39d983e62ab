// The player's CLAP side.
#include "check.h"
#include "player.h"
#include "system.h"

#include <clap/entry.h>
#include <clap/ext/gui.h>
#include <clap/ext/latency.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/ext/timer-support.h>
#include <clap/plugin-factory.h>
#include <string.h>

typedef struct {
    clap_host_t clap;
    const clap_plugin_entry_t* entry;
    const clap_plugin_t* plugin;
    bool wants_restart;
    clap_event_param_value_t event;
} Host;

static const clap_plugin_t* plugin_of(const Player* player) {
    return ((const Host*)player->own)->plugin;
}

static const void* extension(const Player* player, const char* id) {
    const void* found = plugin_of(player)->get_extension(plugin_of(player), id);
    check_true(found != NULL, id, __FILE__, __LINE__);
    return found;
}

static void request_restart(const clap_host_t* host) {
    ((Host*)host->host_data)->wants_restart = true;
}

static void ignore_request(const clap_host_t* host) {
    (void)host;
}

static bool register_timer(const clap_host_t* host, uint32_t period_ms, clap_id* id) {
    (void)host;
    *id = period_ms;
    return true;
}

static bool unregister_timer(const clap_host_t* host, clap_id id) {
    (void)host;
    return id != 0;
}

// The latency extension is left out: a plugin must cope without.
static const void* host_extension(const clap_host_t* host, const char* id) {
    static const clap_host_gui_t gui = {.resize_hints_changed = ignore_request};
    static const clap_host_timer_support_t timers = {register_timer, unregister_timer};
    (void)host;
    if (strcmp(id, CLAP_EXT_GUI) == 0) {
        return &gui;
    }
    return strcmp(id, CLAP_EXT_TIMER_SUPPORT) == 0 ? &timers : NULL;
}

static void open_plugin(Player* player) {
    Host* host = player->own = calloc(1, sizeof *host);
    CHECK(host != NULL);
    host->clap = (clap_host_t){.clap_version = CLAP_VERSION,
                               .host_data = host,
                               .name = "player",
                               .get_extension = host_extension,
                               .request_restart = request_restart,
                               .request_process = ignore_request,
                               .request_callback = ignore_request};
    module_find(player->module, "clap_entry", &host->entry);
    CHECK(host->entry->init(KALM_LIB_DIR));
    const clap_plugin_factory_t* factory = host->entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
    const char* id = factory->get_plugin_descriptor(factory, 0)->id;
    host->plugin = factory->create_plugin(factory, &host->clap, id);
    CHECK(host->plugin && host->plugin->init(host->plugin));
}

static void close_plugin(Player* player) {
    plugin_of(player)->destroy(plugin_of(player));
    ((Host*)player->own)->entry->deinit();
}

static void start(Player* player, double rate_hz) {
    const clap_plugin_t* plugin = plugin_of(player);
    const clap_plugin_latency_t* latency = extension(player, CLAP_EXT_LATENCY);
    CHECK(plugin->activate(plugin, rate_hz, 1, MAX_BLOCK_FRAMES));
    player->latency_frames = latency->get(plugin);
    CHECK(plugin->start_processing(plugin));
}

static void stop(Player* player) {
    plugin_of(player)->stop_processing(plugin_of(player));
    plugin_of(player)->deactivate(plugin_of(player));
}

static void reset(Player* player) {
    plugin_of(player)->reset(plugin_of(player));
}

static uint32_t event_count(const clap_input_events_t* events) {
    return (uint32_t)((const Player*)events->ctx)->change_count;
}

static const clap_event_header_t* event_at(const clap_input_events_t* events, uint32_t index) {
    const Player* player = events->ctx;
    clap_event_param_value_t* event = &((Host*)player->own)->event;
    *event = (clap_event_param_value_t){
        .header = {.size = sizeof *event, .type = CLAP_EVENT_PARAM_VALUE},
        .param_id = (clap_id)player->changes[index].port,
        .value = player->changes[index].value};
    return &event->header;
}

static bool accept_event(const clap_output_events_t* events, const clap_event_header_t* event) {
    (void)events;
    return event != NULL;
}

static void run(Player* player, float** channels, uint32_t frame_count) {
    clap_audio_buffer_t bus = {.data32 = channels, .channel_count = player->plugin->channel_count};
    const clap_process_t process = {.steady_time = -1,
                                    .frames_count = frame_count,
                                    .audio_inputs = &bus,
                                    .audio_outputs = &bus,
                                    .audio_inputs_count = 1,
                                    .audio_outputs_count = 1,
                                    .in_events =
                                        &(clap_input_events_t){player, event_count, event_at},
                                    .out_events = &(clap_output_events_t){player, accept_event}};
    CHECK(plugin_of(player)->process(plugin_of(player), &process) == CLAP_PROCESS_CONTINUE);
}

static void idle(Player* player) {
    Host* host = player->own;
    if (host->wants_restart) {
        host->wants_restart = false;
        player_start(player, player->rate_hz);
    }
}

static float get(Player* player, size_t port) {
    const clap_plugin_params_t* parameters = extension(player, CLAP_EXT_PARAMS);
    double value = 0.0;
    CHECK(parameters->get_value(plugin_of(player), (clap_id)port, &value));
    return (float)value;
}

// A CLAP stream may move fewer bytes than it is asked to.
static size_t piece(uint64_t size) {
    return size < 23 ? size : 23;
}

static int64_t stream_write(const clap_ostream_t* stream, const void* bytes, uint64_t size) {
    return (int64_t)blob_write(stream->ctx, bytes, piece(size));
}

static int64_t stream_read(const clap_istream_t* stream, void* bytes, uint64_t size) {
    return (int64_t)blob_read(stream->ctx, bytes, piece(size));
}

static void save(Player* player, Blob* state) {
    const clap_plugin_state_t* states = extension(player, CLAP_EXT_STATE);
    CHECK(states->save(plugin_of(player), &(clap_ostream_t){state, stream_write}));
}

static void restore(Player* player, Blob* state) {
    const clap_plugin_state_t* states = extension(player, CLAP_EXT_STATE);
    state->position = 0;
    CHECK(states->load(plugin_of(player), &(clap_istream_t){state, stream_read}));
}

static void describe(Player* player, Blob* text) {
    const clap_plugin_t* plugin = plugin_of(player);
    const clap_plugin_params_t* parameters = extension(player, CLAP_EXT_PARAMS);
    blob_print(text, "\"%s\" %s", plugin->desc->name, plugin->desc->id);
    for (uint32_t i = 0; i < parameters->count(plugin); i++) {
        clap_param_info_t info;
        CHECK(parameters->get_info(plugin, i, &info));
        blob_print(text, "\n  %u \"%s\" %g to %g, flags %#x", (unsigned)info.id, info.name,
                   info.min_value, info.max_value, (unsigned)info.flags);
    }
}

static void open_editor(Player* player, uintptr_t parent) {
    const clap_plugin_gui_t* gui = extension(player, CLAP_EXT_GUI);
    const clap_window_t window = {
        .api = ON_WINDOWS_ELSE(CLAP_WINDOW_API_WIN32, CLAP_WINDOW_API_X11), .ptr = (void*)parent};
    uint32_t width = 0;
    uint32_t height = 0;
    CHECK(gui->create(plugin_of(player), window.api, false));
    CHECK(gui->get_size(plugin_of(player), &width, &height) && width > height && height > 0);
    CHECK(gui->set_parent(plugin_of(player), &window) && gui->show(plugin_of(player)));
}

static void idle_editor(Player* player) {
    const clap_plugin_timer_support_t* timers = extension(player, CLAP_EXT_TIMER_SUPPORT);
    timers->on_timer(plugin_of(player), 0);
}

static void close_editor(Player* player) {
    const clap_plugin_gui_t* gui = extension(player, CLAP_EXT_GUI);
    gui->destroy(plugin_of(player));
}

const Format clap_format = {
    .name = "clap",
    .path = "clap/kalm-%s.clap",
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
    .describe = describe,
    .open_editor = open_editor,
    .idle_editor = idle_editor,
    .close_editor = close_editor,
};
