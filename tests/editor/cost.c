// Prints what the editor costs, in CPU time: its own share of a core and the X server's, and how
// much longer run() takes while it is open.
#define _GNU_SOURCE

#include "check.h"
#include "screen.h"

#include <string.h>
#include <time.h>

enum {
    RATE_HZ = 48000,
    STEP_FRAMES = RATE_HZ / READINGS_PER_SECOND,
    BLOCK_FRAMES = 256,
    ROUND_COUNT = 301,
};

static double seconds_on(clockid_t clock) {
    struct timespec time;
    CHECK(clock_gettime(clock, &time) == 0);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

// Returns the editor's CPU time. Frames are paced, so that caches are as cold as in a host.
static double show(Frame* frame, Clip input, bool is_automated) {
    const Clip output = clip_like(clip_frames(input, 0, STEP_FRAMES));
    double spent_s = 0.0;
    for (size_t done = 0; done + STEP_FRAMES <= input.frame_count; done += STEP_FRAMES) {
        if (is_automated) {
            *host_port(frame->host, "reduction") = (float)(10 + done / STEP_FRAMES % 30);
        }
        frame_run(frame, clip_frames(input, done, STEP_FRAMES), output);
        const double start_s = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        frame_deliver(frame);
        frame_idle(frame);
        spent_s += seconds_on(CLOCK_THREAD_CPUTIME_ID) - start_s;
        nanosleep(&(struct timespec){0, 1000000000 / READINGS_PER_SECOND}, NULL);
    }
    return spent_s;
}

static void print_drawing(Display* display, clockid_t server, float scale, const char* name,
                          Clip input, bool is_automated) {
    Frame* frame = frame_open(display, "mono", scale, 0);
    CHECK(frame != NULL);
    show(frame, input, is_automated); // fills the history
    const double server_start_s = seconds_on(server);
    const double spent_s = show(frame, input, is_automated);
    const double percent_per_s = 100.0 / clip_length_s(input);
    printf("scale %g, %s: editor %.2f %% of a core, X server %.2f %%\n", scale, name,
           percent_per_s * spent_s, percent_per_s * (seconds_on(server) - server_start_s));
    frame_close(frame);
}

static double time_runs(Host* host, Watcher* watcher, Clip input, Clip output, bool is_watched) {
    const double start_s = seconds_on(CLOCK_THREAD_CPUTIME_ID);
    for (size_t done = 0; done + BLOCK_FRAMES <= input.frame_count; done += BLOCK_FRAMES) {
        watcher_prepare(watcher, is_watched && done == 0);
        host_run(host, clip_frames(input, done, BLOCK_FRAMES), output);
    }
    return seconds_on(CLOCK_THREAD_CPUTIME_ID) - start_s;
}

static int ascending(const void* first, const void* second) {
    const double difference = *(const double*)first - *(const double*)second;
    return (difference > 0.0) - (difference < 0.0);
}

// Two instances take turns on the same audio, so that the machine's moods cancel.
static void print_run(Variant variant) {
    const Clip input =
        clip_spread(clip_noisy_speech(RATE_HZ, 0.1, 0.4), variant.plugin->channel_count);
    const Clip output = clip_like(clip_frames(input, 0, BLOCK_FRAMES));
    Host* hosts[] = {host_open(variant, RATE_HZ), host_open(variant, RATE_HZ)};
    Watcher* watchers[] = {watcher_new(hosts[0], TO_EDITOR_BYTES),
                           watcher_new(hosts[1], TO_EDITOR_BYTES)};
    double ratios[ROUND_COUNT];
    for (size_t round = 0; round < ROUND_COUNT; round++) {
        double spent_s[2];
        for (size_t turn = 0; turn < 2; turn++) {
            const size_t i = (round + turn) % 2;
            spent_s[i] = time_runs(hosts[i], watchers[i], input, output, i == 1);
        }
        ratios[round] = spent_s[1] / spent_s[0];
    }
    qsort(ratios, ROUND_COUNT, sizeof *ratios, ascending);
    printf("%s: run() takes %.1f %% longer\n", variant.name,
           100.0 * (ratios[ROUND_COUNT / 2] - 1.0));
    for (size_t i = 0; i < 2; i++) {
        watcher_free(watchers[i]);
        host_close(hosts[i]);
    }
}

int main(int argc, char** argv) {
    if (argc != 2 || (strcmp(argv[1], "run") != 0 && strcmp(argv[1], "drawing") != 0)) {
        fputs("Usage: kalm_editor_cost run|drawing\n", stderr);
        return EXIT_FAILURE;
    }
    if (strcmp(argv[1], "run") == 0) {
        for_each_denoiser(print_run);
        return EXIT_SUCCESS;
    }
    pid_t server = 0;
    clockid_t server_clock = 0;
    Display* display = screen_start(&server);
    CHECK(clock_getcpuclockid(server, &server_clock) == 0);
    const Clip speech = clip_noisy_speech(RATE_HZ, 1.0, 4.0);
    for (int scale = 1; scale <= 2; scale++) {
        print_drawing(display, server_clock, (float)scale, "speech", clip_join(speech, speech),
                      false);
        print_drawing(display, server_clock, (float)scale, "speech and a moving knob",
                      clip_join(speech, speech), true);
        print_drawing(display, server_clock, (float)scale, "silence", clip_like(speech), false);
    }
    XCloseDisplay(display);
    clip_free_all();
    return EXIT_SUCCESS;
}
