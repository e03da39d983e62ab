#include "core/failure.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

__attribute__((format(printf, 2, 0))) static void append(Failure* failure, const char* format,
                                                         va_list arguments) {
    const size_t used = strlen(failure->text);
    vsnprintf(failure->text + used, sizeof failure->text - used, format, arguments);
    for (char* letter = failure->text + used; *letter; ++letter) {
        if ((unsigned char)*letter < ' ' || *letter == '\x7f') {
            *letter = '?';
        }
    }
}

void failure_set(Failure* failure, const char* format, ...) {
    failure->text[0] = '\0';
    va_list arguments;
    va_start(arguments, format);
    append(failure, format, arguments);
    va_end(arguments);
}

void failure_add(Failure* failure, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append(failure, format, arguments);
    va_end(arguments);
}

void failure_add_item(Failure* failure, size_t index, const char* item) {
    failure_add(failure, "%s%s", index ? ", " : " ", item);
}

void failure_name(Failure* failure, const char* subject) {
    const Failure cause = *failure;
    failure_set(failure, "%.1200s: %s", subject, cause.text);
}

int stderr_mute(void) {
    const int saved = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0) {
        if (saved >= 0) {
            dup2(nowhere, STDERR_FILENO);
        }
        close(nowhere);
    }
    return saved;
}

void stderr_restore(int saved) {
    if (saved >= 0) {
        dup2(saved, STDERR_FILENO);
        close(saved);
    }
}
