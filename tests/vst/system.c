#define _POSIX_C_SOURCE 200809L

#include "system.h"

#include "check.h"

#include <string.h>
#include <time.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

void* module_open(const char* path) {
    void* module = ON_WINDOWS_ELSE(LoadLibraryA(path), dlopen(path, RTLD_NOW));
    check_true(module != NULL, path, __FILE__, __LINE__);
    return module;
}

void module_close(void* module) {
    CHECK(ON_WINDOWS_ELSE(FreeLibrary(module), dlclose(module) == 0));
}

void module_find(void* module, const char* name, void* pointer) {
    ON_WINDOWS_ELSE(FARPROC, void*) address = ON_WINDOWS_ELSE(GetProcAddress, dlsym)(module, name);
    check_true(address != NULL, name, __FILE__, __LINE__);
    memcpy(pointer, &address, sizeof address);
}

double cpu_time_s(void) {
#ifdef _WIN32
    FILETIME unused;
    FILETIME user;
    CHECK(GetProcessTimes(GetCurrentProcess(), &unused, &unused, &unused, &user));
    return 1e-7 * (user.dwHighDateTime * 0x1p32 + user.dwLowDateTime);
#else
    return (double)clock() / CLOCKS_PER_SEC;
#endif
}
