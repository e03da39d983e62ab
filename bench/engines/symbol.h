// Finding a function in a peer's shared library, which is known only at run time.
#ifndef KALM_BENCH_SYMBOL_H
#define KALM_BENCH_SYMBOL_H

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

// Stores the function's address in the pointer at function_pointer. The library stays loaded.
static inline bool symbol_load(const char* library, const char* name, void* function_pointer) {
    void* handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    void* address = handle ? dlsym(handle, name) : NULL;
    if (!address) {
        fprintf(stderr, "%s\n", dlerror());
        return false;
    }
    memcpy(function_pointer, &address, sizeof address);
    return true;
}

#endif
