#include "ffmpeg/command.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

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
    command->messages = scratch_file_open(failure);
    if (command->messages < 0) {
        return false;
    }
    const int error = spawn(command, fd, standard_fd);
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

// The first line, without the "[mov @ 0x55d0] " or "file:name: " that it starts with.
static const char* first_message(char* text) {
    text[strcspn(text, "\n")] = '\0';
    if (strstr(text, "file:")) {
        const char* colon = strrchr(text, ':');
        return colon + 1 + (colon[1] == ' ');
    }
    const char* bracket = text[0] == '[' ? strstr(text, "] ") : NULL;
    return bracket ? bracket + 2 : text;
}

CommandOutcome command_finish(Command* command, Failure* message) {
    int status = -1;
    waitpid(command->process, &status, 0);
    command->process = 0;
    char text[8192];
    const ssize_t size = pread(command->messages, text, sizeof text - 1, 0);
    text[size > 0 ? size : 0] = '\0';
    close(command->messages);
    // Before version 6, ffmpeg calls it a success when only the end of a file does not fit.
    const bool failed =
        status != 0 || strstr(text, "Error writing trailer") || strstr(text, "Error closing file");
    failure_set(message, "ffmpeg: %s", size > 0 ? first_message(text) : "it ended early");
    return failed ? COMMAND_FAILED : size > 0 ? COMMAND_COMPLAINED : COMMAND_CLEAN;
}

FILE* command_run(Command* command, Failure* failure) {
    const int printed = scratch_file_open(failure);
    const bool ran = printed >= 0 && start(command, printed, STDOUT_FILENO, failure) &&
                     command_finish(command, failure) != COMMAND_FAILED;
    command_release(command);
    if (ran) {
        lseek(printed, 0, SEEK_SET);
        return require_memory(fdopen(printed, "r"));
    }
    if (printed >= 0) {
        close(printed);
    }
    return NULL;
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
