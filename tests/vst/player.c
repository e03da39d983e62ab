#include "player.h"

#include "check.h"
#include "expect.h"
#include "system.h"

#include <stdarg.h>
#include <string.h>

const Format* format_named(const char* name) {
    const Format* formats[] = {&vst3_format, &clap_format, &vst2_format, &lv2_format, NULL};
    for (const Format** format = formats;; format++) {
        check_true(*format != NULL, "the format is vst3, clap, vst2 or lv2", __FILE__, __LINE__);
        if (strcmp((*format)->name, name) == 0) {
            return *format;
        }
    }
}

void for_each_binary(void (*test)(const Format* format, const Plugin* plugin)) {
    const Format* formats[] = {&vst3_format, &clap_format, &vst2_format, NULL};
    for (const Format** format = formats; *format; format++) {
        for (size_t i = 0; i < 2; i++) {
            expect_case("%s, %s", (*format)->name, catalogue_at(i)->name);
            test(*format, catalogue_at(i));
        }
    }
}

Player* player_open(const Format* format, const Plugin* plugin, double rate_hz) {
    const char* layout = plugin->channel_count == 1 ? "mono" : "stereo";
    Blob path = {0};
    blob_print(&path, "%s/", KALM_LIB_DIR);
    blob_print(&path, format->path, layout, layout);
    Player* player = malloc(sizeof *player);
    CHECK(player != NULL);
    *player = (Player){.format = format, .plugin = plugin, .module = module_open(path.bytes)};
    format->open(player);
    player_start(player, rate_hz);
    return player;
}

void player_close(Player* player) {
    player_start(player, 0.0);
    player->format->close(player);
    module_close(player->module);
    free(player->own);
    free(player);
}

void player_start(Player* player, double rate_hz) {
    if (player->rate_hz > 0.0) {
        player->format->stop(player);
    }
    player->rate_hz = rate_hz;
    if (rate_hz > 0.0) {
        player->format->start(player, rate_hz);
    }
}

static size_t find_port(const Player* player, const char* symbol) {
    const size_t port = plugin_find_port(player->plugin, symbol);
    CHECK(port < PLUGIN_MAX_PORTS);
    return port;
}

void player_set(Player* player, const char* symbol, float value) {
    CHECK(player->change_count < MAX_CHANGES);
    player->changes[player->change_count++] = (Change){find_port(player, symbol), value};
}

float player_get(Player* player, const char* symbol) {
    return player->format->get(player, find_port(player, symbol));
}

void player_run(Player* player, float* const* channels, size_t frame_count, size_t block_frames) {
    size_t done = 0;
    do {
        const size_t count = frame_count - done < block_frames ? frame_count - done : block_frames;
        float* block[KALM_MAX_CHANNELS] = {NULL};
        for (unsigned i = 0; count > 0 && i < player->plugin->channel_count; i++) {
            block[i] = channels[i] + done;
        }
        player->format->run(player, block, (uint32_t)count);
        player->change_count = 0;
        done += count;
    } while (done < frame_count);
}

double player_normalise(const Player* player, Change change) {
    const Port* port = plugin_port(player->plugin, change.port);
    return (double)(change.value - port->minimum) / (port->maximum - port->minimum);
}

float player_denormalise(const Player* player, size_t port, double value) {
    const Port* described = plugin_port(player->plugin, port);
    return (float)(described->minimum + value * (described->maximum - described->minimum));
}

size_t blob_write(Blob* blob, const void* bytes, size_t size) {
    CHECK(size < sizeof blob->bytes - blob->size);
    memcpy(blob->bytes + blob->size, bytes, size);
    blob->size += size;
    return size;
}

size_t blob_read(Blob* blob, void* bytes, size_t size) {
    const size_t count = size < blob->size - blob->position ? size : blob->size - blob->position;
    memcpy(bytes, blob->bytes + blob->position, count);
    blob->position += count;
    return count;
}

void blob_print(Blob* blob, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t room = sizeof blob->bytes - blob->size;
    const int length = vsnprintf(blob->bytes + blob->size, room, format, arguments);
    va_end(arguments);
    CHECK(length >= 0 && (size_t)length < room);
    blob->size += (size_t)length;
}

void blob_load(Blob* blob, const char* path) {
    FILE* file = fopen(path, "rb");
    CHECK(file != NULL);
    *blob = (Blob){0};
    blob->size = fread(blob->bytes, 1, sizeof blob->bytes - 1, file);
    CHECK(feof(file) && fclose(file) == 0);
}
