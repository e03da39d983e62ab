#include "ffmpeg/command.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MESSAGE_BYTES = 8192,
};

void command_add_word(Command* command, char* word) {
    command->words = reallocate(command->words, command->word_count + 2, sizeof(char*));
    command->words[command->word_count++] = word;
    command->words[command->word_count] = NULL;
}

void command_add(Command* command, const char* format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    char* rest = NULL;
    for (char* word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        command_add_word(command, text_new("%s", word));
    }
}

Command command_ffmpeg(void) {
    Command command = {0};
    command_add(&command, "ffmpeg -v error -nostdin -y");
    return command;
}

Command command_ffprobe(void) {
    Command command = {0};
    command_add(&command, "ffprobe -v error");
    return command;
}

// The prefix keeps "-x" or "http:x" a file name, and the list keeps a playlist off the network.
void command_add_input(Command* command, const char* path) {
    command_add(command, "-protocol_whitelist file -i");
    command_add_word(command, text_new("file:%s", path));
}

void command_add_output(Command* command, int file) {
    command_add(command, "file:%s", descriptor_path(file).text);
}

static _Noreturn void become(const Command* command, int fd, int standard_fd, int report) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(standard_fd == STDIN_FILENO ? fd : nowhere, STDIN_FILENO);
    dup2(standard_fd == STDOUT_FILENO ? fd : nowhere, STDOUT_FILENO);
    dup2(command->messages, STDERR_FILENO);
    unsetenv("AV_LOG_FORCE_COLOR");
    execvp(command->words[0], command->words);
    const int error = errno;
    write_all(report, &error, sizeof error);
    _exit(EXIT_FAILURE);
}

// Returns 0 or an errno. posix_spawn could not tie the child's life to ours.
static int spawn(Command* command, int fd, int standard_fd) {
    int report[2];
    if (pipe2(report, O_CLOEXEC) != 0) {
        return errno;
    }
    const pid_t process = fork();
    if (process == 0) {
        become(command, fd, standard_fd, report[1]);
    }
    int error = process < 0 ? errno : 0;
    close(report[1]);
    if (process > 0 && read(report[0], &error, sizeof error) > 0) {
        waitpid(process, NULL, 0);
    }
    close(report[0]);
    command->process = error ? 0 : process;
    return error;
}

static bool start(Command* command, int fd, int standard_fd, Failure* failure) {
    // In memory, so that a full disk cannot hide the message that tells of it.
    command->messages = memfd_create("messages", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (ftruncate(command->messages, MESSAGE_BYTES) == 0) {
        fcntl(command->messages, F_ADD_SEALS, F_SEAL_GROW);
    }
    const int error = command->messages < 0 ? errno : spawn(command, fd, standard_fd);
    if (error == 0) {
        return true;
    }
    close(command->messages);
    if (error != ENOENT) {
        return FAIL(failure, "%s cannot be started (%s)", command->words[0], strerror(error));
    }
    return FAIL(failure, "ffmpeg is not installed; install it with its ffprobe, or convert "
                         "elsewhere, as with: ffmpeg -i FILE converted.wav");
}

int command_start_piped(Command* command, int standard_fd, Failure* failure) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        failure_set(failure, "ffmpeg cannot be started (%s)", strerror(errno));
        return -1;
    }
    const size_t its = standard_fd == STDOUT_FILENO;
    const bool started = start(command, ends[its], standard_fd, failure);
    close(ends[its]);
    if (!started) {
        close(ends[!its]);
    }
    return started ? ends[!its] : -1;
}

FILE* command_start_reading(Command* command, Failure* failure) {
    const int printed = command_start_piped(command, STDOUT_FILENO, failure);
    return printed < 0 ? NULL : require_memory(fdopen(printed, "r"));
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

int command_finish(Command* command, Failure* failure) {
    int status = -1;
    waitpid(command->process, &status, 0);
    command->process = 0;
    char text[MESSAGE_BYTES];
    const ssize_t size = pread(command->messages, text, sizeof text - 1, 0);
    text[size > 0 ? size : 0] = '\0';
    close(command->messages);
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

bool command_run(Command* command, Failure* failure) {
    const bool ran = start(command, -1, -1, failure) && command_finish(command, failure) == 0;
    command_release(command);
    return ran;
}

void command_release(Command* command) {
    if (command->process > 0) {
        kill(command->process, SIGKILL);
        Failure ignored;
        command_finish(command, &ignored);
    }
    for (size_t i = 0; i < command->word_count; ++i) {
        free(command->words[i]);
    }
    free(command->words);
    *command = (Command){0};
}
