// The IDs, parameters and programs that projects refer to are those that were released.
// A change of range shows here too, since VST hosts store automation as a share of it.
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

// The length of a line up to the end of the name in it.
static size_t identity_length(const char* line) {
    return (size_t)(strchr(strchr(line, '"') + 1, '"') + 1 - line);
}

// Each plugin's heading is as it was, and so are the ID and the name in each line under it.
static bool keeps_identities(const char* released) {
    const char* block = present.bytes;
    for (const char* line = released; *line; line = strchr(line, '\n') + 1) {
        const bool is_heading = *line != ' ';
        const size_t length = is_heading ? strcspn(line, "\n") + 1 : identity_length(line);
        const char* found = block;
        while (*found && strncmp(found, line, length) != 0) {
            found = strchr(found, '\n') + 1;
            if (!is_heading && *found != ' ') {
                return false;
            }
        }
        if (!*found) {
            return false;
        }
        block = is_heading ? found : block;
    }
    return true;
}

int main(void) {
    for_each_binary(describe);
    fputs(present.bytes, stdout);
    static Blob released;
    expect_case("all formats");
    blob_load(&released, KALM_RELEASED_DIR "/interface.txt");
    expect_true("the IDs and names of version 1.0 stand", keeps_identities(released.bytes));
    blob_load(&released, KALM_RELEASED_DIR "/interface-1.1.txt");
    expect_true("the above is released/interface-1.1.txt",
                strcmp(present.bytes, released.bytes) == 0);
    return expect_status();
}
