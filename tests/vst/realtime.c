// Each format's process callback makes no allocation, takes no lock and makes no system call.
#include "../plugin/realtime_judge.h"
#include "check.h"
#include "expect.h"
#include "take.h"

static void move_every_control(void* job) {
    static Take take;
    Player* player = job;
    player_run(player, NULL, 0, 1);
    for (size_t i = 0; i < player->plugin->control_count; i++) {
        const Port* port = &player->plugin->controls[i];
        player_set(player, port->symbol, port->maximum);
        take_play(&take, player, 100);
        player_set(player, port->symbol, port->minimum);
        player->format->reset(player);
        take_play(&take, player, MAX_BLOCK_FRAMES);
    }
}

static void play_once(void* job) {
    static Take take;
    take_play(&take, job, 256);
}

static void test_binary(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, 44100.0);
    expect_true("while controls move", judge(move_every_control, player) == VERDICT_REAL_TIME);

    Blob state = {0};
    player_set(player, "learn", 1);
    play_once(player);
    format->save(player, &state);
    CHECK(format->restore(player, &state));
    expect_true("as a profile arrives", judge(play_once, player) == VERDICT_REAL_TIME);
    player_close(player);
}

int main(void) {
    for_each_binary(test_binary);
    return expect_status();
}
