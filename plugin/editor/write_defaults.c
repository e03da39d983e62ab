// Build tool: prints the denoisers' defaults, so that the editor's binary needs no denoiser to ask.
#include "catalogue.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
    float defaults[PLUGIN_MAX_CONTROLS];
    if (argc != 2 || !freopen(argv[1], "w", stdout) ||
        plugin_defaults(&mono_plugin, defaults) != KALM_OK) {
        fputs("Cannot write the defaults: give the path of a file that can be written\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; i < mono_plugin.control_count; i++) {
        printf("%.9g,\n", defaults[i]);
    }
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
