// Build tool: prints the denoisers' defaults, so that the editor's binary needs no denoiser to ask.
// The mono plugin's controls have the same numbers as the stereo plugin's.
#include "catalogue.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char** argv) {
    float defaults[PLUGIN_MAX_PORTS];
    if (argc != 2 || !freopen(argv[1], "w", stdout) ||
        plugin_defaults(&stereo_plugin, defaults) != KALM_OK) {
        fputs("Cannot write the defaults: give the path of a file that can be written\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t i = 0; plugin_port(&stereo_plugin, i); i++) {
        printf("%.9g,\n", defaults[i]);
    }
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
