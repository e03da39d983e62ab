// The player's CLAP side.
#include "clap_host.h"

#include "check.h"
#include "editor/pixels.h"
#include "presets.h"
#include "system.h"

#include <clap/ext/gui.h>
#include <clap/ext/latency.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/ext/timer-support.h>
#include <clap/plugin-factory.h>
#include <string.h>

static const clap_plugin_t* plugin_of(const Player* player) {
    return ((const ClapHost*)player->own)->plugin;
}

const void* clap_extension(const Player* player, const char* id) {
    const void* found = plugin_of(player)->get_extension(plugin_of(player), id);
    check_true(found != NULL, id, __FILE__, __LINE__);
    return found;
}

static void request_restart(const clap_host_t* host) {
    ((ClapHost*)host->host_data)->wants_restart = true;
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

static void note_latency(const clap_host_t* clap) {
    ClapHost* host = clap->host_data;
    CHECK(host->is_activating);
    host->latency_change_count++;
}

static void note_rescan(const clap_host_t* host, clap_param_rescan_flags flags) {
    CHECK(flags == CLAP_PARAM_RESCAN_VALUES);
    ((ClapHost*)host->host_data)->rescan_count++;
}

// For the mono plugin this is a bare host, with no more than the editor needs.
static const void* host_extension(const clap_host_t* host, const char* id) {
    static const clap_host_gui_t gui = {.resize_hints_changed = ignore_request};
    static const clap_host_timer_support_t timers = {register_timer, unregister_timer};
    static const clap_host_latency_t latency = {note_latency};
    static const clap_host_params_t parameters = {.rescan = note_rescan,
                                                  .request_flush = ignore_request};
    const bool is_bare = ((const ClapHost*)host->host_data)->is_bare;
    if (strcmp(id, CLAP_EXT_LATENCY) == 0 && !is_bare) {
        return &latency;
    }
    if (strcmp(id, CLAP_EXT_PARAMS) == 0 && !is_bare) {
        return &parameters;
    }
    if (strcmp(id, CLAP_EXT_GUI) == 0) {
        return &gui;
    }
    return strcmp(id, CLAP_EXT_TIMER_SUPPORT) == 0 ? &timers : NULL;
}

static void open_plugin(Player* player) {
    ClapHost* host = player->own = calloc(1, sizeof *host);
    CHECK(host != NULL);
    host->clap = (clap_host_t){.clap_version = CLAP_VERSION,
                               .host_data = host,
                               .name = "player",
                               .get_extension = host_extension,
                               .request_restart = request_restart,
                               .request_process = ignore_request,
                               .request_callback = ignore_request};
    host->is_bare = player->plugin->channel_count == 1;
    module_find(player->module, "clap_entry", &host->entry);
    CHECK(host->entry->init(KALM_LIB_DIR));
    const clap_plugin_factory_t* factory = host->entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
    const char* id = factory->get_plugin_descriptor(factory, 0)->id;
    host->plugin = factory->create_plugin(factory, &host->clap, id);
    CHECK(host->plugin && host->plugin->init(host->plugin));
    const clap_plugin_params_t* parameters = clap_extension(player, CLAP_EXT_PARAMS);
    for (clap_id port = 0; port < parameters->count(host->plugin); port++) {
        clap_param_info_t info;
        CHECK(parameters->get_info(host->plugin, port, &info));
        host->heard[port] = info.default_value;
    }
}

static void close_plugin(Player* player) {
    plugin_of(player)->destroy(plugin_of(player));
    ((ClapHost*)player->own)->entry->deinit();
}

static void start(Player* player, double rate_hz) {
    const clap_plugin_t* plugin = plugin_of(player);
    const clap_plugin_latency_t* latency = clap_extension(player, CLAP_EXT_LATENCY);
    ClapHost* host = player->own;
    host->is_activating = true;
    CHECK(plugin->activate(plugin, rate_hz, 1, MAX_BLOCK_FRAMES));
    host->is_activating = false;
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
    ClapHost* host = player->own;
    clap_event_param_value_t* event = &host->event;
    *event = (clap_event_param_value_t){.header = {.size = sizeof *event,
                                                   .time = host->event_frame,
                                                   .space_id = host->event_space,
                                                   .type = CLAP_EVENT_PARAM_VALUE},
                                        .param_id = (clap_id)player->changes[index].port,
                                        .value = player->changes[index].value};
    return &event->header;
}

static bool accept_event(const clap_output_events_t* events, const clap_event_header_t* event) {
    ClapHost* host = ((const Player*)events->ctx)->own;
    if (event->type == CLAP_EVENT_PARAM_VALUE) {
        const clap_event_param_value_t* change = (const clap_event_param_value_t*)event;
        const Port* port = plugin_port(((const Player*)events->ctx)->plugin, change->param_id);
        CHECK(port && (port->is_meter || host->is_grabbed[change->param_id]));
        host->heard[change->param_id] = change->value;
    } else {
        const clap_id id = ((const clap_event_param_gesture_t*)event)->param_id;
        CHECK(host->is_grabbed[id] == (event->type == CLAP_EVENT_PARAM_GESTURE_END));
        host->is_grabbed[id] = !host->is_grabbed[id];
    }
    return true;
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
    ClapHost* host = player->own;
    if (host->wants_restart) {
        host->wants_restart = false;
        player_start(player, player->rate_hz);
    }
}

static float get(Player* player, size_t port) {
    const clap_plugin_params_t* parameters = clap_extension(player, CLAP_EXT_PARAMS);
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
    const clap_plugin_state_t* states = clap_extension(player, CLAP_EXT_STATE);
    CHECK(states->save(plugin_of(player), &(clap_ostream_t){state, stream_write}));
}

static bool restore(Player* player, Blob* state) {
    const clap_plugin_state_t* states = clap_extension(player, CLAP_EXT_STATE);
    state->position = 0;
    return states->load(plugin_of(player), &(clap_istream_t){state, stream_read});
}

static void choose_program(Player* player, unsigned program) {
    const PresetLoader* loader = clap_extension(player, PRESET_LOAD_ID);
    const char* key = program_at(player->plugin->channel_count, program)->key;
    CHECK(loader->from_location(plugin_of(player), PRESET_LOCATION_PLUGIN, NULL, key));
}

static void describe(Player* player, Blob* text) {
    const clap_plugin_t* plugin = plugin_of(player);
    const clap_plugin_params_t* parameters = clap_extension(player, CLAP_EXT_PARAMS);
    blob_print(text, "\"%s\" %s", plugin->desc->name, plugin->desc->id);
    for (uint32_t i = 0; i < parameters->count(plugin); i++) {
        clap_param_info_t info;
        CHECK(parameters->get_info(plugin, i, &info));
        blob_print(text, "\n  %u \"%s\" %g to %g, flags %#x", (unsigned)info.id, info.name,
                   info.min_value, info.max_value, (unsigned)info.flags);
    }
}

static void open_editor(Player* player, uintptr_t parent) {
    const clap_plugin_gui_t* gui = clap_extension(player, CLAP_EXT_GUI);
    const clap_window_t window = {
        .api = ON_WINDOWS_ELSE(CLAP_WINDOW_API_WIN32, CLAP_WINDOW_API_X11), .ptr = (void*)parent};
    uint32_t width = 0;
    uint32_t height = 0;
    CHECK(gui->create(plugin_of(player), window.api, parent == 0));
    CHECK(gui->get_size(plugin_of(player), &width, &height) && width > height && height > 0);
    if (parent == 0) {
        gui->suggest_title(plugin_of(player), "player");
    } else {
        width = height = 1;
        CHECK(gui->adjust_size(plugin_of(player), &width, &height) && width == EDITOR_LEAST_WIDTH);
        CHECK(gui->set_size(plugin_of(player), width, height) &&
              gui->set_parent(plugin_of(player), &window));
    }
    CHECK(gui->show(plugin_of(player)));
}

static void idle_editor(Player* player) {
    const clap_plugin_timer_support_t* timers = clap_extension(player, CLAP_EXT_TIMER_SUPPORT);
    timers->on_timer(plugin_of(player), 0);
}

static void close_editor(Player* player) {
    const clap_plugin_gui_t* gui = clap_extension(player, CLAP_EXT_GUI);
    gui->destroy(plugin_of(player));
    // The host has heard what the user did, and that it is over.
    const ClapHost* host = player->own;
    player_run(player, NULL, 0, 1);
    CHECK(!host->is_grabbed[0] && host->heard[0] == get(player, 0));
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
    .choose_program = choose_program,
    .describe = describe,
    .open_editor = open_editor,
    .idle_editor = idle_editor,
    .close_editor = close_editor,
};
