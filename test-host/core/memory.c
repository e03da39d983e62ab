#include "core/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void* require_memory(void* memory) {
    if (!memory) {
        fputs("kalm-render: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

void* allocate(size_t count, size_t size) {
    return require_memory(calloc(count ? count : 1, size));
}

void* reallocate(void* memory, size_t count, size_t size) {
    return require_memory(reallocarray(memory, count ? count : 1, size));
}

char* text_new(const char* format, ...) {
    char* text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return require_memory(length < 0 ? NULL : text);
}
