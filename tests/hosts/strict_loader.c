// Preloaded into PipeWire, this refuses Kalm's plugins outside the folders of LADSPA_PATH, as
// PipeWire 1.6.3 to 1.6.5 do.
#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static bool is_on_path(const char* file) {
    const char* folder = getenv("LADSPA_PATH");
    while (folder && *folder) {
        const size_t length = strcspn(folder, ":");
        if (length > 0 && strncmp(file, folder, length) == 0 && file[length] == '/') {
            return true;
        }
        folder += length + (folder[length] == ':');
    }
    return false;
}

__attribute__((visibility("default"))) void* dlopen(const char* file, int mode) {
    void* (*real_dlopen)(const char*, int) = NULL;
    *(void**)&real_dlopen = dlsym(RTLD_NEXT, "dlopen");
    const bool is_refused = strcmp(program_invocation_short_name, "pipewire") == 0 && file &&
                            strstr(file, "/kalm") && !is_on_path(file);
    return real_dlopen(is_refused ? "/refused/by/strict_loader.so" : file, mode);
}
