// Commands that run a program in ways that a shell cannot.
#include "check.h"
#include "commands.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t start(char** words, int messages) {
    const pid_t process = fork();
    CHECK(process >= 0);
    if (process == 0) {
        dup2(messages, STDERR_FILENO);
        execv(words[0], words);
        _exit(127);
    }
    return process;
}

// Returns the peak memory in KiB.
static long await_success(pid_t process) {
    int status = -1;
    struct rusage usage;
    CHECK(wait4(process, &status, 0, &usage) == process);
    CHECK(status == 0);
    return usage.ru_maxrss;
}

void run_for_memory(char** words) {
    printf("%ld\n", await_success(start(words, STDERR_FILENO)));
}

void run_on_terminal(char** words) {
    const int screen = posix_openpt(O_RDWR | O_NOCTTY);
    if (screen < 0) {
        exit(TEST_SKIPPED);
    }
    CHECK(grantpt(screen) == 0 && unlockpt(screen) == 0);
    const int terminal = open(ptsname(screen), O_RDWR | O_NOCTTY);
    CHECK(terminal >= 0);
    const pid_t process = start(words, terminal);
    close(terminal);
    for (char letter = 0; read(screen, &letter, 1) == 1;) {
        putchar(letter);
    }
    await_success(process);
}
