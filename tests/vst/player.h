// A small host that drives a built plugin through its format's published entry points.
// Any failure ends the test. It builds for Linux and for Windows.
#ifndef KALM_TEST_PLAYER_H
#define KALM_TEST_PLAYER_H

#include "catalogue.h"

enum {
    MAX_BLOCK_FRAMES = 8192,
    MAX_CHANGES = 32,
};

// A saved state, or text.
typedef struct {
    size_t size;
    size_t position;
    char bytes[2 * KALM_MAX_PROFILE_BYTES];
} Blob;

// A parameter is numbered as its port is, and has a plain value; that of "enabled" is bypass.
typedef struct {
    size_t port;
    float value;
} Change;

typedef struct Player Player;

// What a format lacks is NULL.
typedef struct {
    const char* name;
    const char* path; // below the build's lib folder; each %s is "mono" or "stereo"
    void (*open)(Player* player);
    void (*close)(Player* player);
    void (*start)(Player* player, double rate_hz);
    void (*stop)(Player* player);
    void (*reset)(Player* player);
    // Sends the changes, then runs one block in place. Real-time.
    void (*run)(Player* player, float** channels, uint32_t frame_count);
    // Does on the main thread what the plugin has asked for.
    void (*idle)(Player* player);
    float (*get)(Player* player, size_t port);
    void (*save)(Player* player, Blob* state);
    // False if the plugin says that it failed.
    bool (*restore)(Player* player, Blob* state);
    void (*choose_program)(Player* player, unsigned program);
    void (*describe)(Player* player, Blob* text);
    void (*open_editor)(Player* player, uintptr_t parent);
    void (*idle_editor)(Player* player);
    void (*close_editor)(Player* player);
} Format;

struct Player {
    const Format* format;
    const Plugin* plugin;
    void* module;
    void* own; // the format's
    double rate_hz;
    uint32_t latency_frames; // read at a start, and when the plugin announces a change
    size_t change_count;
    Change changes[MAX_CHANGES];
};

extern const Format vst3_format;
extern const Format clap_format;
extern const Format vst2_format;
extern const Format lv2_format; // only runs

const Format* format_named(const char* name);

// Calls the test for mono and stereo in VST3, CLAP and VST2.
void for_each_binary(void (*test)(const Format* format, const Plugin* plugin));

// A rate of 0 leaves it stopped.
Player* player_open(const Format* format, const Plugin* plugin, double rate_hz);
void player_close(Player* player);
void player_start(Player* player, double rate_hz);

// Takes effect in the next run.
void player_set(Player* player, const char* symbol, float value);
float player_get(Player* player, const char* symbol);

// In place, in blocks of at most block_frames. Real-time.
void player_run(Player* player, float* const* channels, size_t frame_count, size_t block_frames);

// For formats that put every value between 0 and 1.
double player_normalise(const Player* player, Change change);
float player_denormalise(const Player* player, size_t port, double value);

size_t blob_write(Blob* blob, const void* bytes, size_t size);
size_t blob_read(Blob* blob, void* bytes, size_t size);
void blob_print(Blob* blob, const char* format, ...) __attribute__((format(printf, 2, 3)));
void blob_load(Blob* blob, const char* path);

#endif
