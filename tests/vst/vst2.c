// The player's VST2 side.
#include "check.h"
#include "player.h"
#include "system.h"

// The header is written for C++, where a tag is a type.
typedef struct vst_effect vst_effect;
typedef struct vst_speaker_properties vst_speaker_properties;
typedef int32_t VST_ARRANGEMENT_TYPE, VST_EFFECT_OPCODE, VST_HOST_OPCODE, VST_SPEAKER_TYPE;
#ifndef _WIN32
#define __cdecl
#endif
#include <xaymar-vst2/vst.h>

// Those that the header leaves without a name.
enum {
    HOST_VERSION = 0x01,
    HOST_IO_CHANGED = 0x0D,
    SET_PROGRAM = 0x02,
    IDLE_EDITOR = 0x13,
    GET_CHUNK = 0x17,
    SET_CHUNK = 0x18,
    GET_PROGRAM_NAME = 0x1D,
};

typedef struct {
    vst_effect* effect;
} Host;

static vst_effect* effect_of(const Player* player) {
    return ((const Host*)player->own)->effect;
}

static intptr_t send(const Player* player, int32_t opcode, int32_t index, intptr_t value,
                     void* pointer) {
    return effect_of(player)->control(effect_of(player), opcode, index, value, pointer, 0.0F);
}

static intptr_t answer(vst_effect* effect, VST_HOST_OPCODE opcode, int32_t index, int64_t value,
                       void* pointer, int32_t option) {
    (void)index;
    (void)value;
    (void)pointer;
    (void)option;
    if (opcode == HOST_IO_CHANGED) {
        ((Player*)effect->host_internal)->latency_frames = (uint32_t)effect->delay;
    }
    return opcode == HOST_VERSION ? VST_VERSION_2_4_0_0 : 0;
}

static void open_plugin(Player* player) {
    Host* host = player->own = calloc(1, sizeof *host);
    CHECK(host != NULL);
    vst_effect* (*enter)(vst_host_callback) = NULL;
    module_find(player->module, "VSTPluginMain", &enter);
    host->effect = enter(answer);
    CHECK(host->effect && host->effect->num_inputs == (int32_t)player->plugin->channel_count);
    host->effect->host_internal = player;
    send(player, VST_EFFECT_OPCODE_CREATE, 0, 0, NULL);
}

static void close_plugin(Player* player) {
    send(player, VST_EFFECT_OPCODE_DESTROY, 0, 0, NULL);
}

static void start(Player* player, double rate_hz) {
    vst_effect* effect = effect_of(player);
    effect->control(effect, VST_EFFECT_OPCODE_SET_SAMPLE_RATE, 0, 0, NULL, (float)rate_hz);
    send(player, VST_EFFECT_OPCODE_SET_BLOCK_SIZE, 0, MAX_BLOCK_FRAMES, NULL);
    send(player, VST_EFFECT_OPCODE_SUSPEND, 0, 1, NULL);
    player->latency_frames = (uint32_t)effect->delay;
}

static void stop(Player* player) {
    send(player, VST_EFFECT_OPCODE_SUSPEND, 0, 0, NULL);
}

static void reset(Player* player) {
    player_start(player, player->rate_hz);
}

// The controls come first, and then the meters, which hosts are not told of.
static uint32_t parameter_of(const Player* player, size_t port) {
    const bool is_meter = plugin_port(player->plugin, port)->is_meter;
    size_t index = is_meter ? player->plugin->control_count : 0;
    for (size_t earlier = 0; earlier < port; earlier++) {
        index += plugin_port(player->plugin, earlier)->is_meter == is_meter;
    }
    return (uint32_t)index;
}

static void run(Player* player, float** channels, uint32_t frame_count) {
    vst_effect* effect = effect_of(player);
    for (size_t i = 0; i < player->change_count; i++) {
        const Change change = player->changes[i];
        effect->set_parameter(effect, parameter_of(player, change.port),
                              (float)player_normalise(player, change));
    }
    effect->process_float(effect, (const float* const*)channels, channels, (int32_t)frame_count);
}

static float get(Player* player, size_t port) {
    vst_effect* effect = effect_of(player);
    return player_denormalise(player, port,
                              effect->get_parameter(effect, parameter_of(player, port)));
}

static void save(Player* player, Blob* state) {
    void* bytes = NULL;
    const intptr_t size = send(player, GET_CHUNK, 0, 0, &bytes);
    blob_write(state, bytes, (size_t)size);
}

static bool restore(Player* player, Blob* state) {
    return send(player, SET_CHUNK, 0, (intptr_t)state->size, state->bytes) == 1;
}

static void choose_program(Player* player, unsigned program) {
    send(player, SET_PROGRAM, 0, program, NULL);
}

static void describe(Player* player, Blob* text) {
    char name[64] = "";
    send(player, VST_EFFECT_OPCODE_EFFECT_NAME, 0, 0, name);
    blob_print(text, "\"%s\" %08X", name, (unsigned)effect_of(player)->unique_id);
    for (int32_t i = 0; i < effect_of(player)->num_params; i++) {
        send(player, VST_EFFECT_OPCODE_PARAM_GETNAME, i, 0, name);
        blob_print(text, "\n  %d \"%s\"", (int)i, name);
    }
    for (int32_t i = 0; i < effect_of(player)->num_programs; i++) {
        send(player, GET_PROGRAM_NAME, i, 0, name);
        blob_print(text, "\n  program %d \"%s\"", (int)i, name);
    }
}

static void open_editor(Player* player, uintptr_t parent) {
    CHECK(send(player, VST_EFFECT_OPCODE_WINDOW_CREATE, 0, 0, (void*)parent) == 1);
}

// On Windows the editor must live without these calls.
static void idle_editor(Player* player) {
    if (ON_WINDOWS_ELSE(false, true)) {
        send(player, IDLE_EDITOR, 0, 0, NULL);
    }
}

static void close_editor(Player* player) {
    CHECK(send(player, VST_EFFECT_OPCODE_WINDOW_DESTROY, 0, 0, NULL) == 1);
}

const Format vst2_format = {
    .name = "vst2",
    .path = "vst/kalm-%s" ON_WINDOWS_ELSE(".dll", ".so"),
    .open = open_plugin,
    .close = close_plugin,
    .start = start,
    .stop = stop,
    .reset = reset,
    .run = run,
    .get = get,
    .save = save,
    .restore = restore,
    .choose_program = choose_program,
    .describe = describe,
    .open_editor = open_editor,
    .idle_editor = idle_editor,
    .close_editor = close_editor,
};
