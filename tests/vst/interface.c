// The IDs, parameters and programs that projects refer to are those that were released.
// A range cannot widen here, since VST hosts store automation as a share of it.
#include "expect.h"
#include "player.h"

#include <stdio.h>
#include <string.h>

static Blob present;

static void describe(const Format* format, const Plugin* plugin) {
    Player* player = player_open(format, plugin, 0.0);
    blob_print(&present, "%s ", format->name);
    format->describe(player, &present);
    blob_print(&present, "\n");
    player_close(player);
}

int main(void) {
    for_each_binary(describe);
    fputs(present.bytes, stdout);
    Blob released;
    blob_load(&released, KALM_RELEASED_DIR "/interface.txt");
    expect_case("all formats");
    expect_true("the above is released/interface.txt", strcmp(present.bytes, released.bytes) == 0);
    return expect_status();
}
