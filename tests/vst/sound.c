// Every format sounds as LV2 does, to the bit, and its host always knows the latency.
#include "expect.h"
#include "take.h"

static bool sound_alike(Player* player, Player* reference, size_t block_frames) {
    static Take take;
    static Take wanted;
    take_play(&take, player, block_frames);
    take_play(&wanted, reference, 512);
    return takes_are_equal(&take, &wanted);
}

static void test_rates_and_blocks(const Format* format, const Plugin* plugin) {
    static const struct {
        double rate_hz;
        size_t block_frames;
    } cases[] = {{48000, 256}, {44100, 1}, {8000, 37}, {192000, MAX_BLOCK_FRAMES}};
    Player* player = player_open(format, plugin, 0.0);
    Player* reference = player_open(&lv2_format, plugin, 0.0);
    for (size_t i = 0; i < COUNT(cases); i++) {
        player_start(player, cases[i].rate_hz);
        player_start(reference, cases[i].rate_hz);
        const uint32_t before_audio = player->latency_frames;
        expect_true("as LV2", sound_alike(player, reference, cases[i].block_frames));
        expect_true("latency known before the first block",
                    (float)before_audio == player_get(reference, "latency"));
        format->reset(player);
        player_start(reference, cases[i].rate_hz);
        expect_true("a reset forgets the audio", sound_alike(player, reference, 512));
    }
    player_close(player);
    player_close(reference);
}

static void test_controls(const Format* format, const Plugin* plugin) {
    static const struct {
        const char* symbol;
        float value;
    } moves[] = {
        {"reduction", 15},  {"tuning", 25},      {"noise_type", 3},    {"dereverb", 75},
        {"keep_music", 1},  {"bleed", 1},        {"estimator", 2},     {"estimator", 0},
        {"low_latency", 1}, {"listen", 1},       {"listen", 0},        {"learn", 1},
        {"learn", 0},       {"hold_profile", 1}, {"clear_profile", 1}, {"enabled", 1},
    };
    Player* player = player_open(format, plugin, 16000.0);
    Player* reference = player_open(&lv2_format, plugin, 16000.0);
    for (size_t i = 0; i < COUNT(moves); i++) {
        if (plugin_find_port(plugin, moves[i].symbol) == PLUGIN_MAX_PORTS) {
            continue;
        }
        player_set(player, moves[i].symbol, moves[i].value);
        player_set(reference, moves[i].symbol, moves[i].value);
        expect_true(moves[i].symbol, sound_alike(player, reference, 300));
        expect_true("the meter follows",
                    player_get(player, "has_profile") == player_get(reference, "has_profile"));
    }
    player_close(player);
    player_close(reference);
}

static bool is_input_delayed(Player* player) {
    static Take take;
    static Take input;
    take_fill(&input, 0.01);
    player->format->reset(player);
    take_play(&take, player, 512);
    const size_t delay = player->latency_frames;
    bool is_same = true;
    for (size_t i = delay; i < TAKE_FRAMES; i++) {
        is_same &= take.samples[0][i] == input.samples[0][i - delay];
    }
    return is_same;
}

static void change_latency(Player* player, const char* symbol, float value, double wanted_frames) {
    static Take take;
    player_set(player, symbol, value);
    take_play(&take, player, 512);
    if (player->format->idle) {
        player->format->idle(player);
    }
    expect_within("announced latency", player->latency_frames, wanted_frames, wanted_frames);
    expect_true("bypass delays by just that", is_input_delayed(player));
}

static void test_latency(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, 48000.0);
    expect_true("without bypass the sound changes", !is_input_delayed(player));
    change_latency(player, "enabled", 1, 1536);
    change_latency(player, "estimator", KALM_ESTIMATOR_LOOK_AHEAD, 3072);
    change_latency(player, "low_latency", 1, 480);
    change_latency(player, "low_latency", 0, 3072);
    player_close(player);
}

static void test_rate_out_of_range(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, 384000.0);
    expect_true("at 384 kHz the sound passes",
                player->latency_frames == 0 && is_input_delayed(player));
    player_start(player, 48000.0);
    expect_true("and is cleaned again at 48 kHz",
                player->latency_frames > 0 && !is_input_delayed(player));
    player_close(player);
}

int main(void) {
    for_each_binary(test_rates_and_blocks);
    for_each_binary(test_controls);
    for_each_binary(test_latency);
    for_each_binary(test_rate_out_of_range);
    return expect_status();
}
