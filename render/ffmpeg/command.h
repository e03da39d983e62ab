// One run of the ffmpeg or ffprobe program. No shell is involved, and it never outlives us.
#ifndef KALM_RENDER_COMMAND_H
#define KALM_RENDER_COMMAND_H

#include "core/failure.h"

#include <glib.h>
#include <stdio.h>

typedef struct {
    GStrvBuilder* words;
    GPid process;  // 0 when none runs
    GError* error; // why it did not start
    int messages;  // the start of its standard error
    FILE* printed;
    char* line;
    size_t line_capacity;
} Command;

// A command starts with one of these.
#define FFMPEG "ffmpeg -v error -nostdin -y"
#define FFPROBE "ffprobe -v error"
Command command_new(const char* start);

// Ends the process if it still runs. Accepts a zeroed command.
void command_release(Command* command);

// Adds arguments, separated by spaces. Never for a file's name.
__attribute__((format(printf, 2, 3))) void command_add(Command* command, const char* format, ...);

// Adds one argument, whatever the text holds.
void command_add_text(Command* command, const char* prefix, const char* text);

// Adds a local file, whatever its name looks like.
void command_add_input(Command* command, const char* path);

// Starts it, and returns our end of a pipe on its standard input or output. If it gives -1,
// command_finish tells why.
int command_start(Command* command, int standard_fd);

// The next line that it prints, or NULL at the end. The first call starts it.
char* command_next_line(Command* command);

// Runs it to its end, and releases it. Returns its exit status, or -1. Unless that is 0, gives its
// first message.
int command_finish(Command* command, Failure* failure);

#endif
