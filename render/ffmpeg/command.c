#include "ffmpeg/command.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MESSAGE_BYTES = 8192,
};

Command command_new(const char* start) {
    Command command = {.words = g_strv_builder_new(), .messages = -1};
    command_add(&command, "%s", start);
    return command;
}

void command_add(Command* command, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char* text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_auto(GStrv) words = g_strsplit(text, " ", 0);
    g_strv_builder_addv(command->words, (const char**)words);
}

void command_add_text(Command* command, const char* prefix, const char* text) {
    g_autofree char* word = g_strconcat(prefix, text, NULL);
    g_strv_builder_add(command->words, word);
}

// The prefix keeps "-x" or "http:x" a file name, and the list keeps a playlist off the network.
void command_add_input(Command* command, const char* path) {
    command_add(command, "-protocol_whitelist file -i");
    command_add_text(command, "file:", path);
}

static void prepare_child(G_GNUC_UNUSED void* context) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGHUP, SIG_IGN); // GLib would undo nohup
    unsetenv("AV_LOG_FORCE_COLOR");
}

int command_start(Command* command, int standard_fd) {
    // In memory, so that a full disk cannot hide the message that tells of it.
    command->messages = memfd_create("messages", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (ftruncate(command->messages, MESSAGE_BYTES) == 0) {
        fcntl(command->messages, F_ADD_SEALS, F_SEAL_GROW);
    }
    const bool is_read = standard_fd == STDOUT_FILENO;
    const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                              G_SPAWN_LEAVE_DESCRIPTORS_OPEN | G_SPAWN_CLOEXEC_PIPES |
                              (is_read ? 0 : G_SPAWN_STDOUT_TO_DEV_NULL);
    g_auto(GStrv) words = g_strv_builder_end(command->words);
    int end = -1;
    g_spawn_async_with_pipes_and_fds(NULL, (const char* const*)words, NULL, flags, prepare_child,
                                     NULL, -1, -1, command->messages, NULL, NULL, 0,
                                     &command->process, is_read ? NULL : &end,
                                     is_read ? &end : NULL, NULL, &command->error);
    return end;
}

char* command_next_line(Command* command) {
    if (!command->process && !command->error) {
        command->printed = fdopen(command_start(command, STDOUT_FILENO), "r");
    }
    const bool has_line =
        command->printed && getline(&command->line, &command->line_capacity, command->printed) > 0;
    return has_line ? command->line : NULL;
}

// The first line, without each "[mov @ 0x55d0] " or the "file:name: " that it starts with.
static const char* first_message(char* text) {
    text[strcspn(text, "\n")] = '\0';
    if (strstr(text, "file:")) {
        const char* colon = strrchr(text, ':');
        return colon + 1 + (colon[1] == ' ');
    }
    while (text[0] == '[' && strstr(text, "] ")) {
        text = strstr(text, "] ") + 2;
    }
    return text;
}

static int await(Command* command, Failure* failure) {
    int status = -1;
    waitpid(command->process, &status, 0);
    command->process = 0;
    char text[MESSAGE_BYTES];
    const ssize_t size = pread(command->messages, text, sizeof text - 1, 0);
    text[size > 0 ? size : 0] = '\0';
    // Before version 6, ffmpeg calls it a success when only the end of a file does not fit.
    const bool is_unwritten =
        strstr(text, "Error writing trailer") || strstr(text, "Error closing file");
    if (status == 0 && !is_unwritten) {
        return 0;
    }
    if (strstr(text, strerror(ENOMEM)) || strstr(text, "failed to map segment")) {
        failure_set(failure, "ffmpeg: out of memory");
    } else if (WIFSIGNALED(status)) {
        failure_set(failure, "ffmpeg: it was ended (%s), perhaps for lack of memory",
                    strsignal(WTERMSIG(status)));
    } else {
        failure_set(failure, "ffmpeg: %s", *text ? first_message(text) : "it ended early");
    }
    return WIFEXITED(status) && !is_unwritten ? WEXITSTATUS(status) : -1;
}

int command_finish(Command* command, Failure* failure) {
    while (command_next_line(command)) {
    }
    const GError* error = command->error;
    const int status = error ? -1 : await(command, failure);
    if (g_error_matches(error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT)) {
        failure_set(failure, "ffmpeg is not installed; install it with its ffprobe, or convert "
                             "elsewhere, as with: ffmpeg -i FILE converted.wav");
    } else if (error) {
        failure_set(failure, "ffmpeg cannot be started (%s)", error->message);
    }
    command_release(command);
    return status;
}

void command_release(Command* command) {
    if (command->process > 0) {
        kill(command->process, SIGKILL);
        waitpid(command->process, NULL, 0);
    }
    if (command->words) {
        g_strv_builder_unref(command->words);
        close(command->messages);
    }
    g_clear_pointer(&command->printed, fclose);
    g_clear_error(&command->error);
    free(command->line);
    *command = (Command){0};
}
