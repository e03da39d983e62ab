#include "audio/target.h"
#include "batch/batch.h"
#include "cli/arguments.h"
#include "cli/listings.h"
#include "job/job.h"
#include "job/learning.h"
#include "report/progress.h"
#include "report/report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    EXIT_USAGE = 2,
};

static void show_progress(void* progress, double share, double audio_s) {
    if (progress_is_due(progress)) {
        char note[64];
        snprintf(note, sizeof note, "%s of audio done", clock_of(audio_s).text);
        progress_draw(progress, share, note);
    }
}

static bool render_one(const Recipe* recipe) {
    const Options* options = recipe->options;
    const char* input = options->operands.count > 0 ? options->operands.items[0] : NULL;
    const char* output = options->operands.count > 1 ? options->operands.items[1] : NULL;
    Progress progress = progress_start(options->quiet);
    Outcome outcome = {0};
    job_run(recipe, input, output, (Watcher){show_progress, &progress}, &outcome);
    progress_hide(&progress);
    report_outcome(options, input, output, &outcome);
    return outcome.status == STATUS_CLEANED;
}

static bool render(Recipe* recipe) {
    const Options* options = recipe->options;
    if (options->noise_path) {
        Failure failure;
        Warnings warnings = {0};
        if (!learn_from_file(recipe, options->noise_path, &recipe->noise, &warnings, &failure)) {
            report_failure(&failure);
            return false;
        }
        report_warnings(&warnings);
    }
    return options->output_folder ? batch_run(recipe) : render_one(recipe);
}

static int act(const Options* options) {
    if (options->action == ACTION_HELP) {
        list_help();
        return EXIT_SUCCESS;
    }
    if (options->action == ACTION_VERSION) {
        puts("kalm-render " KALM_VERSION);
        return EXIT_SUCCESS;
    }
    Recipe recipe;
    Failure failure;
    int status = EXIT_SUCCESS;
    if (!recipe_init(&recipe, options, &failure)) {
        report_failure(&failure);
        status = EXIT_USAGE;
    } else if (options->action == ACTION_LIST_CONTROLS) {
        list_controls(&recipe);
    } else if (options->action == ACTION_LIST_PRESETS) {
        list_presets(&recipe);
    } else if (!render(&recipe)) {
        status = EXIT_FAILURE;
    }
    recipe_release(&recipe);
    return status;
}

// An output must not be opened as descriptor 1 or 2, where messages would land in it. Each stand-in
// is opened the wrong way round, so that using it still fails.
static void fill_closed_standard_streams(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; ++fd) {
        if (fcntl(fd, F_GETFD) < 0 &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0) {
            exit(EXIT_FAILURE);
        }
    }
}

int main(int argc, char** argv) {
    fill_closed_standard_streams();
    target_guard_process();
    Options options;
    Failure failure;
    int status = EXIT_USAGE;
    if (arguments_parse(&options, argc > 0 ? (size_t)argc - 1 : 0, (const char* const*)argv + 1,
                        &failure)) {
        status = act(&options);
    } else {
        report_failure(&failure);
    }
    arguments_release(&options);
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_SUCCESS) {
        failure_set(&failure, "standard output: %s", errno ? strerror(errno) : "cannot be written");
        report_failure(&failure);
        status = EXIT_FAILURE;
    }
    return status;
}
