// Usage: kalm_play FORMAT RATE_HZ ESTIMATOR OUTPUT INPUT...
// Plays raw floats, one file a channel, through a built plugin in blocks of 256 frames. The
// channels are written one after the other. Prints the latency, and the CPU time in seconds.
#include "check.h"
#include "player.h"
#include "signals.h"
#include "system.h"

static size_t read_samples(const char* path, float** samples) {
    FILE* file = fopen(path, "rb");
    CHECK(file && fseek(file, 0, SEEK_END) == 0);
    const size_t count = (size_t)ftell(file) / sizeof(float);
    rewind(file);
    *samples = signal_new(count);
    CHECK(fread(*samples, sizeof(float), count, file) == count && fclose(file) == 0);
    return count;
}

int main(int argc, char** argv) {
    if (argc != 6 && argc != 7) {
        fputs("Usage: kalm_play FORMAT RATE_HZ ESTIMATOR OUTPUT INPUT...\n", stderr);
        return EXIT_FAILURE;
    }
    const bool is_stereo = argc == 7;
    float* channels[KALM_MAX_CHANNELS] = {NULL};
    const size_t count = read_samples(argv[5], &channels[0]);
    CHECK(!is_stereo || read_samples(argv[6], &channels[1]) == count);

    Player* player = player_open(format_named(argv[1]), is_stereo ? &stereo_plugin : &mono_plugin,
                                 strtod(argv[2], NULL));
    player_set(player, "estimator", strtof(argv[3], NULL));
    const double start_s = cpu_time_s();
    player_run(player, channels, count, 256);
    printf("%.0f %.3f\n", player_get(player, "latency"), cpu_time_s() - start_s);
    player_close(player);

    FILE* output = fopen(argv[4], "wb");
    CHECK(output != NULL);
    for (int i = 0; i <= is_stereo; i++) {
        CHECK(fwrite(channels[i], sizeof(float), count, output) == count);
        free(channels[i]);
    }
    return fclose(output) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
