#include "job/job.h"

#include "audio/writer.h"
#include "core/files.h"
#include "job/learning.h"
#include "job/preset_saving.h"
#include "job/priming.h"
#include "plot/plot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STEP_SAMPLES = 8192,
    PLOT_READINGS_PER_S = 100,
};

enum {
    TARGET_OUTPUT,
    TARGET_RESIDUAL,
    TARGET_PLOT,
    TARGET_PRESET,
    TARGET_MANIFEST,
    TARGET_COUNT,
};

typedef struct {
    const Recipe* recipe;
    const Options* options;
    Outcome* outcome;
    Failure* failure;
    Reader* input;
    NoiseProfile learned;
    Rack rack;
    Target targets[TARGET_COUNT];
    PresetSaver saver;
    Writer* output;
    Writer* residual;
    Scorer* scorer;
    Plot* plot;
    double dry_energy;
    double wet_energy;
} Job;

static bool check_no_overlap(const Options* options, const char* input, const char* output,
                             Failure* failure) {
    const char* paths[] = {
        output, options->residual_path,  options->plot_path, options->save_preset_path,
        input,  options->reference_path, options->noise_path};
    const size_t output_count = 4;
    for (size_t i = 0; i < output_count; ++i) {
        for (size_t k = i + 1; paths[i] && k < COUNT_OF(paths); ++k) {
            const bool is_input = k >= output_count;
            if (paths[k] && target_is_same_file(paths[i], paths[k], is_input)) {
                return FAIL(failure, "%s: is the same file as the %s %s; choose another name",
                            paths[i], is_input ? "input" : "other output", paths[k]);
            }
        }
    }
    return true;
}

static bool open_targets(Job* job, const char* output) {
    const Options* options = job->options;
    const char* paths[] = {[TARGET_OUTPUT] = output,
                           [TARGET_RESIDUAL] = options->residual_path,
                           [TARGET_PLOT] = options->plot_path};
    if (options->output_folder && !path_make_parents(output, job->failure)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(paths); ++i) {
        if (paths[i] && !target_open(&job->targets[i], paths[i], options->force, job->failure)) {
            return false;
        }
    }
    return !options->save_preset_path ||
           preset_saver_open(&job->saver, options, &job->targets[TARGET_PRESET],
                             &job->targets[TARGET_MANIFEST], job->failure);
}

static bool build_rack(Job* job) {
    static const SF_INFO any_audio = {.samplerate = 48000, .channels = 1};
    const Recipe* recipe = job->recipe;
    if (job->options->learns && !learn_from_span(recipe, job->input, &job->learned, job->failure)) {
        return false;
    }
    const NoiseProfile* noise = job->options->learns ? &job->learned : &recipe->noise;
    const SF_INFO* audio = job->input ? reader_info(job->input) : &any_audio;
    if (!recipe_build(recipe, audio, noise, &job->rack, job->failure)) {
        failure_name(job->failure, job->input ? reader_name(job->input) : "--save-preset");
        return false;
    }
    return true;
}

static bool open_consumers(Job* job) {
    const Options* options = job->options;
    const SF_INFO* audio = reader_info(job->input);
    if (options->reference_path) {
        job->scorer = scorer_open(options->reference_path, audio, job->failure);
        if (!job->scorer) {
            return false;
        }
    }
    if (options->plot_path) {
        job->plot = plot_new(audio->samplerate, (size_t)audio->channels, job->failure);
        if (!job->plot) {
            return false;
        }
    }
    Target* output = &job->targets[TARGET_OUTPUT];
    if (options->residual_path) {
        // --format is about the output, and so about a residual only if it is named alike.
        const bool is_alike =
            format_of_path(options->residual_path) == format_of_path(output->name);
        job->residual =
            writer_open(&job->targets[TARGET_RESIDUAL],
                        is_alike ? options->format : (FormatRequest){0}, job->input, job->failure);
        if (!job->residual) {
            return false;
        }
    }
    job->output = writer_open(output, options->format, job->input, job->failure);
    return job->output != NULL;
}

// Another effect might ring on, as a reverb does. A profile says more than the opening could.
static bool wants_priming(Job* job) {
    if (job->options->as_live || !plugin_is_kalm(job->recipe->plugin_uri)) {
        return false;
    }
    rack_run(&job->rack, NULL, NULL, 0);
    return !(rack_reading(&job->rack, "has_profile") > 0);
}

static bool write_residual(Job* job, Stretch stretch) {
    const size_t count = stretch.frame_count * job->rack.channel_count;
    double* removed = allocate(count, sizeof *removed);
    for (size_t i = 0; i < count; ++i) {
        removed[i] = stretch.dry[i] - stretch.wet[i];
    }
    const bool written = writer_write(job->residual, removed, stretch.frame_count, job->failure);
    free(removed);
    return written;
}

static bool consume(Job* job, Stretch stretch) {
    double dry_energy = 0;
    double wet_energy = 0;
    for (size_t i = 0; i < stretch.frame_count * job->rack.channel_count; ++i) {
        dry_energy += stretch.dry[i] * stretch.dry[i];
        wet_energy += stretch.wet[i] * stretch.wet[i];
    }
    job->dry_energy += dry_energy;
    job->wet_energy += wet_energy;
    job->outcome->frame_count += stretch.frame_count;
    if (job->scorer) {
        scorer_add(job->scorer, stretch);
    }
    if (job->plot) {
        plot_add(job->plot, stretch, rack_reading(&job->rack, "noise_level"));
    }
    return writer_write(job->output, stretch.wet, stretch.frame_count, job->failure) &&
           (!job->residual || write_residual(job, stretch));
}

static size_t read_input(void* reader, double* samples, size_t frame_count) {
    return reader_read(reader, samples, frame_count);
}

static bool stream(Job* job, Watcher watcher) {
    Outcome* outcome = job->outcome;
    outcome->rate_hz = reader_info(job->input)->samplerate;
    outcome->channel_count = reader_info(job->input)->channels;
    outcome->was_primed = wants_priming(job);
    if (outcome->was_primed && !prime(&job->rack, job->input, job->failure)) {
        return false;
    }
    reader_commit(job->input);
    const size_t step_frames = job->plot ? (size_t)outcome->rate_hz / PLOT_READINGS_PER_S
                                         : STEP_SAMPLES / job->rack.channel_count;
    Aligner aligner;
    aligner_init(&aligner, &job->rack, step_frames, read_input, job->input);
    Stretch stretch = aligner_next(&aligner);
    while (stretch.frame_count > 0 && consume(job, stretch)) {
        watcher.tell(watcher.context, reader_progress(job->input),
                     (double)outcome->frame_count / outcome->rate_hz);
        stretch = aligner_next(&aligner);
    }
    outcome->latency_frames = aligner.latency_frames;
    aligner_release(&aligner);
    return stretch.frame_count == 0;
}

static bool finish_consumers(Job* job) {
    Outcome* outcome = job->outcome;
    Warnings* warnings = &outcome->warnings;
    outcome->clipped_samples = writer_clipped_samples(job->output);
    outcome->level_change_db = 10 * log10(job->wet_energy / job->dry_energy);
    outcome->has_scores = job->scorer != NULL;
    return reader_verdict(job->input, warnings, job->failure) &&
           (!job->scorer || scorer_finish(job->scorer, &outcome->before, &outcome->after, warnings,
                                          job->failure)) &&
           writer_finish(job->output, warnings, job->failure) &&
           (!job->residual || writer_finish(job->residual, warnings, job->failure)) &&
           (!job->plot || plot_write(job->plot, path_name(reader_name(job->input)),
                                     &job->targets[TARGET_PLOT], job->failure));
}

static bool publish(Job* job) {
    bool is_whole = true;
    for (size_t i = 0; i < TARGET_COUNT; ++i) {
        is_whole = is_whole && target_sync(&job->targets[i], job->failure);
    }
    for (size_t i = 0; i < TARGET_COUNT; ++i) {
        is_whole = is_whole && target_publish(&job->targets[i], job->failure);
    }
    return is_whole;
}

static bool run(Job* job, const char* input, const char* output, Watcher watcher) {
    if (!check_no_overlap(job->options, input, output, job->failure)) {
        return false;
    }
    job->input = input ? reader_open(input, job->failure) : NULL;
    if ((input && !job->input) || !build_rack(job) || !open_targets(job, output)) {
        return false;
    }
    if (output && !(open_consumers(job) && stream(job, watcher) && finish_consumers(job))) {
        return false;
    }
    return (!job->options->save_preset_path ||
            preset_saver_write(&job->saver, job->recipe, job->rack.effects[0],
                               &job->targets[TARGET_PRESET], &job->targets[TARGET_MANIFEST],
                               job->failure)) &&
           publish(job);
}

void job_run(const Recipe* recipe, const char* input, const char* output, Watcher watcher,
             Outcome* outcome) {
    Job job = {.recipe = recipe,
               .options = recipe->options,
               .outcome = outcome,
               .failure = &outcome->failure};
    const bool succeeded = run(&job, input, output, watcher);
    plot_free(job.plot);
    scorer_close(job.scorer);
    writer_close(job.residual);
    writer_close(job.output);
    for (size_t i = 0; i < TARGET_COUNT; ++i) {
        target_close(&job.targets[i]);
    }
    preset_saver_release(&job.saver);
    rack_release(&job.rack);
    noise_profile_release(&job.learned);
    reader_close(job.input);
    outcome->status = succeeded ? STATUS_CLEANED : STATUS_FAILED;
}
