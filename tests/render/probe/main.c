// The hands and eyes of the renderer's shell tests. FORMAT is a libsndfile format number.
#include "commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char* name;
    void (*run)(char** words);
    int least_word_count;
    const char* usage;
} commands[] = {
    {"busy", make_busy, 5, "OUT RATE CHANNELS FRAMES FORMAT: noise and a tone"},
    {"speech", make_speech, 4, "PAUSE_S CLEAN NOISY NOISE: a voice, in noise, and the noise alone"},
    {"table", make_table, 2, "OUT CHANNELS: each speaks for 3 s in turn, and the others hear it"},
    {"whine", make_whine, 1, "OUT: 5432 Hz at -37 dBFS, over faint noise"},
    {"roll-call", make_roll_call, 2, "OUT CHANNELS: a beep in each in turn, 0.2 s apart"},
    {"formats", make_every_format, 1, "FOLDER: a file of each format"},
    {"tagged", make_tagged, 2, "OUT FORMAT: with tags, a time reference and markers"},
    {"channel", make_channel, 3, "IN INDEX OUT"},
    {"mix", make_mix, 5, "GAIN IN GAIN IN OUT"},
    {"live", make_live, 3, "IN LOW_LATENCY OUT: what the library makes of it"},
    {"info", print_info, 1, "IN: rate, channels, frames and format"},
    {"metadata", print_metadata, 1, "IN"},
    {"level", print_level, 3, "IN START_S END_S: RMS in dBFS; an END_S of 0 is the end"},
    {"onsets", print_onsets, 1, "IN: the times in ms at which beeps start"},
    {"channels", print_loudest_channels, 1, "IN: the loudest one in each 0.2 s"},
    {"samples", print_samples, 2, "IN SCALE"},
    {"same", check_same, 2, "IN IN: fails unless every sample is equal"},
    {"memory", run_for_memory, 1, "PROGRAM...: its peak in KiB"},
    {"terminal", run_on_terminal, 1, "PROGRAM...: what it shows when standard error is a terminal"},
};

int main(int argc, char** argv) {
    const size_t count = sizeof commands / sizeof *commands;
    for (size_t i = 0; i < count; ++i) {
        if (argc >= 2 + commands[i].least_word_count && strcmp(argv[1], commands[i].name) == 0) {
            commands[i].run(argv + 2);
            return EXIT_SUCCESS;
        }
    }
    for (size_t i = 0; i < count; ++i) {
        fprintf(stderr, "%s %s\n", commands[i].name, commands[i].usage);
    }
    return 2;
}
