// What a project saves comes back whole: controls, program and noise profile.
#include "check.h"
#include "expect.h"
#include "presets.h"
#include "take.h"

#include <math.h>
#include <string.h>

static const double rate_hz = 8000.0;

static bool holds(Player* player, const char* symbol, float value) {
    return fabsf(player_get(player, symbol) - value) < 1e-4F;
}

static void play_with(Player* player, const char* symbol, float value) {
    static Take take;
    player_set(player, symbol, value);
    take_play(&take, player, 512);
}

static bool has_profile(Player* player) {
    play_with(player, "listen", 0);
    return holds(player, "has_profile", 1);
}

static Blob* saved(Player* player, Blob* state) {
    *state = (Blob){0};
    player->format->save(player, state);
    return state;
}

static bool saves_as(Player* player, const Blob* wanted) {
    Blob state;
    return saved(player, &state)->size == wanted->size &&
           memcmp(state.bytes, wanted->bytes, state.size) == 0;
}

static char* profile_in(Blob* state) {
    char* field = state->bytes;
    while (strcmp(field, "profile") != 0) {
        field += strlen(field) + 1;
        CHECK(field < state->bytes + state->size);
    }
    return field + strlen(field) + 1;
}

// "Clear profile" is left on, as a user of a host's plain switch would leave it.
static Player* open_with_profile(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, rate_hz);
    player_set(player, "estimator", KALM_ESTIMATOR_STATISTICAL);
    player_set(player, "reduction", 12.5F);
    player_set(player, "hold_profile", 1);
    player_set(player, "dereverb", 25);
    player_set(player, "keep_music", 1);
    play_with(player, "clear_profile", 1);
    play_with(player, "learn", 1);
    play_with(player, "learn", 0);
    return player;
}

static void test_round_trip(const Format* format, const Plugin* plugin) {
    static Take before;
    static Take after;
    Blob state;
    Player* player = open_with_profile(format, plugin);
    saved(player, &state);
    format->reset(player);
    take_play(&before, player, 512);
    player_close(player);

    player = player_open(format, plugin, 0.0);
    CHECK(format->restore(player, &state));
    expect_true("saved again before any audio", saves_as(player, &state));
    player_start(player, rate_hz);
    take_play(&after, player, 512);
    expect_true("the same sound", takes_are_equal(&before, &after) && has_profile(player));
    player_start(player, 96000.0);
    expect_true("kept at another rate", has_profile(player) && saves_as(player, &state));

    play_with(player, "clear_profile", 0);
    play_with(player, "clear_profile", 1);
    Blob cleared;
    expect_true("a new press clears", !has_profile(player));
    play_with(player, "clear_profile", 0);
    saved(player, &cleared);
    CHECK(format->restore(player, &state));
    expect_true("restored while running", has_profile(player) && saves_as(player, &state));
    CHECK(format->restore(player, &cleared));
    expect_true("a state without a profile clears", !has_profile(player));
    player_close(player);
}

static void test_damage(const Format* format, const Plugin* plugin) {
    static const struct {
        size_t offset;
        char letter;
    } faults[] = {{0, '2'}, {0, 'x'}, {2, '7'}, {4, '='}, {5, '+'}};
    Player* player = open_with_profile(format, plugin);
    Blob state;
    saved(player, &state);
    for (size_t i = 0; i < COUNT(faults); i++) {
        Blob damaged = state;
        profile_in(&damaged)[faults[i].offset] = faults[i].letter;
        // DPF has no way to refuse a state.
        CHECK(format->restore(player, &damaged) || format != &vst3_format);
        expect_true("a bad profile changes nothing",
                    has_profile(player) && saves_as(player, &state));
    }
    player_close(player);
}

// The files have a line break for each zero byte.
static void test_released_state(const Format* format, const Plugin* plugin) {
    Blob state;
    blob_load(&state, format == &vst2_format ? KALM_RELEASED_DIR "/state-1-vst2.txt"
                                             : KALM_RELEASED_DIR "/state-1.txt");
    for (char* end = NULL; (end = memchr(state.bytes, '\n', state.size));) {
        *end = '\0';
    }
    Player* player = player_open(format, plugin, rate_hz);
    play_with(player, "dereverb", 50);
    CHECK(format->restore(player, &state));
    expect_true("a control that came later is off", holds(player, "dereverb", 0));
    play_with(player, "dereverb", 50);
    expect_true("and can be moved back", holds(player, "dereverb", 50));
    expect_true("version 1 opens", has_profile(player) && holds(player, "reduction", 12.5F) &&
                                       holds(player, "estimator", 0) &&
                                       holds(player, "hold_profile", 1));
    player_close(player);
}

static void test_change_without_audio(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, rate_hz);
    player_set(player, "reduction", 5);
    player_run(player, NULL, 0, 512);
    expect_true("a change in an empty block counts", holds(player, "reduction", 5));
    player_close(player);
}

static void test_programs(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, rate_hz);
    const float usual_db = player_get(player, "reduction");
    player_close(player);
    player = open_with_profile(format, plugin);
    float defaults[PLUGIN_MAX_PORTS];
    CHECK(plugin_defaults(plugin, defaults) == KALM_OK);
    for (unsigned i = 0; preset_for(plugin->channel_count, i); i++) {
        const Preset* preset = preset_for(plugin->channel_count, i);
        format->choose_program(player, i + 1);
        bool is_set = true;
        for (size_t port = 0; plugin_port(plugin, port); port++) {
            const char* symbol = plugin_port(plugin, port)->symbol;
            is_set &= !presets_set_control(symbol) ||
                      holds(player, symbol, preset_value(preset, symbol, defaults[port]));
        }
        expect_true(preset->label, is_set);
    }
    expect_true("presets spare the rest", has_profile(player) && holds(player, "estimator", 0));

    format->choose_program(player, 1);
    play_with(player, "reduction", 15);
    Blob state;
    saved(player, &state);
    player_close(player);
    player = player_open(format, plugin, rate_hz);
    CHECK(format->restore(player, &state));
    // CLAP has no present program for a host to choose again.
    if (format != &clap_format) {
        format->choose_program(player, 1);
    }
    expect_true("a host's echo of the program undoes nothing", holds(player, "reduction", 15));
    format->choose_program(player, 0);
    expect_true("Default", holds(player, "reduction", usual_db) && holds(player, "noise_type", 0));
    player_close(player);
}

int main(void) {
    for_each_binary(test_round_trip);
    for_each_binary(test_damage);
    for_each_binary(test_released_state);
    for_each_binary(test_change_without_audio);
    for_each_binary(test_programs);
    return expect_status();
}
