// One run of the ffmpeg or ffprobe program. No shell is involved, and it never outlives us.
#ifndef KALM_RENDER_COMMAND_H
#define KALM_RENDER_COMMAND_H

#include "core/failure.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct {
    char** words;
    size_t word_count;
    pid_t process; // 0 when none runs
    int messages;  // while one does, the start of its standard error
} Command;

Command command_ffmpeg(void);
Command command_ffprobe(void);

// Ends the process if it still runs. Accepts a zeroed command.
void command_release(Command* command);

// Adds arguments, separated by spaces. Never for a file's name.
__attribute__((format(printf, 2, 3))) void command_add(Command* command, const char* format, ...);

// Adds one argument, and takes its memory over.
void command_add_word(Command* command, char* word);

// These add a local file, whatever its name looks like. An output is an open file.
void command_add_input(Command* command, const char* path);
void command_add_output(Command* command, int file);

// Starts it, with a pipe on its standard input or output. Returns our end, or -1.
int command_start_piped(Command* command, int standard_fd, Failure* failure);

// The same for reading what it prints. The caller closes the result, which is NULL on failure.
FILE* command_start_reading(Command* command, Failure* failure);

// Waits for its end. Returns its exit status, or -1. Unless that is 0, gives its first message.
int command_finish(Command* command, Failure* failure);

// Runs it to the end and releases it.
bool command_run(Command* command, Failure* failure);

#endif
