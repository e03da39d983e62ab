#include "job/observers.h"

#include "base/files.h"

#include <stdlib.h>

bool observers_open(Observers* observers, const Options* options, const Reader* input,
                    const char* output, Target* residual, Target* plot, Failure* failure) {
    const SF_INFO* audio = &input->info;
    *observers = (Observers){.plot_target = plot,
                             .title = path_name(input->name),
                             .channel_count = (size_t)audio->channels};
    if (options->reference_path) {
        observers->scorer = scorer_open(options->reference_path, audio, failure);
        if (!observers->scorer) {
            return false;
        }
    }
    if (options->plot_path) {
        observers->plot = plot_new(audio->samplerate, (size_t)audio->channels, failure);
        if (!observers->plot) {
            return false;
        }
    }
    if (!options->residual_path) {
        return true;
    }
    if (container_of_path(options->residual_path)) {
        return FAIL(failure, "%s: --residual writes sound alone; name a WAV or FLAC file",
                    residual->name);
    }
    // --format is about the output, and so about a residual only if it is named alike.
    const bool is_alike = format_of_path(options->residual_path) == format_of_path(output);
    observers->residual =
        writer_open(residual, is_alike ? options->format : (FormatRequest){0}, 0, input, failure);
    return observers->residual != NULL;
}

void observers_release(Observers* observers) {
    plot_free(observers->plot);
    scorer_close(observers->scorer);
    writer_close(observers->residual);
    *observers = (Observers){0};
}

bool observers_add(Observers* observers, Stretch stretch, float noise_dbfs, Failure* failure) {
    if (observers->scorer) {
        scorer_add(observers->scorer, stretch);
    }
    if (observers->plot) {
        plot_add(observers->plot, stretch, noise_dbfs);
    }
    if (!observers->residual) {
        return true;
    }
    const size_t count = stretch.frame_count * observers->channel_count;
    double* removed = allocate(count, sizeof *removed);
    for (size_t i = 0; i < count; ++i) {
        removed[i] = stretch.dry[i] - stretch.wet[i];
    }
    const bool written = writer_write(observers->residual, removed, stretch.frame_count, failure);
    free(removed);
    return written;
}

bool observers_finish(Observers* observers, const TrackOutcome* result, Outcome* outcome) {
    Warnings* warnings = &outcome->warnings;
    Failure* failure = &outcome->failure;
    outcome->has_scores |= observers->scorer != NULL;
    return (!observers->scorer || scorer_finish(observers->scorer, &outcome->before,
                                                &outcome->after, warnings, failure)) &&
           (!observers->residual || writer_finish(observers->residual, warnings, failure)) &&
           (!observers->plot || plot_write(observers->plot, observers->title, result->passages,
                                           smaller(result->passage_count, MAX_LISTED_PASSAGES),
                                           observers->plot_target, failure));
}
