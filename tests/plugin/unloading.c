// Usage: test_plugin_unloading LV2_BINARY LADSPA_BINARY LIBRARY
// A host that uses FFTW itself can still plan a transform after it has unloaded Kalm.
#define _POSIX_C_SOURCE 200809L

#include "check.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <kalm.h>
#include <ladspa.h>
#include <lv2/core/lv2.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void find(void* library, const char* name, void* function) {
    void* address = dlsym(library, name);
    CHECK(address != NULL);
    memcpy(function, &address, sizeof address);
}

static void use_lv2(void* library) {
    LV2_Descriptor_Function descriptor_at = NULL;
    find(library, "lv2_descriptor", &descriptor_at);
    const LV2_Descriptor* plugin = descriptor_at(0);
    LV2_Handle instance = plugin->instantiate(plugin, 48000.0, "", (const LV2_Feature*[]){NULL});
    CHECK(instance != NULL);
    plugin->cleanup(instance);
}

static void use_ladspa(void* library) {
    LADSPA_Descriptor_Function descriptor_at = NULL;
    find(library, "ladspa_descriptor", &descriptor_at);
    const LADSPA_Descriptor* plugin = descriptor_at(0);
    LADSPA_Handle instance = plugin->instantiate(plugin, 48000);
    CHECK(instance != NULL);
    plugin->cleanup(instance);
}

static void use_library(void* library) {
    KalmStatus (*create)(double rate_hz, unsigned channel_count, Kalm** kalm) = NULL;
    void (*destroy)(Kalm * kalm) = NULL;
    find(library, "kalm_new", &create);
    find(library, "kalm_free", &destroy);
    Kalm* kalm = NULL;
    CHECK(create(48000.0, 1, &kalm) == KALM_OK);
    destroy(kalm);
}

static void plan_after_unloading(const char* path, void (*use)(void* library)) {
    void* library = dlopen(path, RTLD_NOW);
    CHECK(library != NULL);
    use(library);
    CHECK(dlclose(library) == 0);
    float samples[64] = {1.0F};
    fftwf_complex spectrum[33];
    fftwf_plan plan = fftwf_plan_dft_r2c_1d(64, samples, spectrum, FFTW_ESTIMATE);
    CHECK(plan != NULL);
    fftwf_execute(plan);
    CHECK_NEAR(spectrum[5][0], 1.0, 1e-6);
    fftwf_destroy_plan(plan);
}

// Each gets a process of its own, since one binary that stays loaded would cover for the rest.
int main(int argc, char** argv) {
    void (*const uses[])(void* library) = {use_lv2, use_ladspa, use_library};
    CHECK(argc == 4);
    int failure_count = 0;
    for (int i = 0; i < 3; i++) {
        const pid_t child = fork();
        if (child == 0) {
            plan_after_unloading(argv[i + 1], uses[i]);
            _exit(EXIT_SUCCESS);
        }
        int status = 0;
        CHECK(child > 0 && waitpid(child, &status, 0) == child);
        if (status != 0) {
            fprintf(stderr, "The host failed after unloading %s\n", argv[i + 1]);
            failure_count++;
        }
    }
    return failure_count == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
