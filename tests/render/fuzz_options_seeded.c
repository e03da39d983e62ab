// Drives the fuzz target without libFuzzer, with seeded command lines.
#include "fuzz_options.h"
#include "signals.h"

#include <string.h>

enum {
    LINE_COUNT = 20000,
    MAX_PIECES = 12,
};

int main(void) {
    static const char* const pieces[] = {
        "in.wav\n",    "out.wav\n",
        "-\n",         "--\n",
        "-o\n",        "-j",
        "--block=",    "--learn\n",
        "--format\n",  "--set\n",
        "--plot=",     "--noise\n",
        "--method\n",  "--save-preset\n",
        "--tracks=",   "--bitrate=",
        "--loudness=", "k",
        "-h\n",        "reduction=",
        "type=",       "free=",
        "listen=",     "wav",
        "float",       "hum",
        "on",          "0",
        "12",          "1e39",
        ".",           ",",
        ":",           "=",
        "-",           " ",
        "\xf0\x9f",    "\x1b",
        "\n",          "\n",
        "\n",
    };
    const size_t piece_count = sizeof pieces / sizeof *pieces;
    Random random = {7};
    for (size_t i = 0; i < LINE_COUNT; ++i) {
        char line[MAX_PIECES * 16];
        char* end = i % 2 ? line : stpcpy(line, "a\nb\n--set\n");
        for (size_t k = 0; k < i / 2 % MAX_PIECES; ++k) {
            end = stpcpy(end, pieces[(size_t)(random_uniform(&random) * (double)piece_count)]);
        }
        LLVMFuzzerTestOneInput((const uint8_t*)line, (size_t)(end - line));
    }
    return 0;
}
