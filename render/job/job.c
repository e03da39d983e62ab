#include "job/job.h"

#include "base/files.h"
#include "ffmpeg/losses.h"
#include "ffmpeg/remux.h"
#include "job/mastering.h"
#include "job/preset_saving.h"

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
    Watcher watcher;
    Reader* input;
    FormatRequest request; // with the output's container, if it is one
    Remux remux;
    bool is_picked[MAX_TRACKS];
    size_t picked_count;
    Track track; // the one being cleaned
    Encoder encoders[MAX_TRACKS];
    Target targets[TARGET_COUNT];
    PresetSaver saver;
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

static bool open_targets(Job* job, const char* input, const char* output) {
    const Options* options = job->options;
    const char* paths[] = {[TARGET_OUTPUT] = output,
                           [TARGET_RESIDUAL] = options->residual_path,
                           [TARGET_PLOT] = options->plot_path};
    if (options->output_folder && !path_make_parents(output, job->failure)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(paths); ++i) {
        if (paths[i] &&
            !target_open(&job->targets[i], paths[i], options->force, input, job->failure)) {
            return false;
        }
    }
    return !options->save_preset_path ||
           preset_saver_open(&job->saver, options, &job->targets[TARGET_PRESET],
                             &job->targets[TARGET_MANIFEST], job->failure);
}

static FormatRequest request_for(const Options* options, const char* output) {
    FormatRequest request = options->format;
    const Container* named = output ? container_of_path(output) : NULL;
    if (named && options->keeps_containers) {
        return (FormatRequest){.container = named};
    }
    request.container = request.type || request.container ? request.container : named;
    return request;
}

static size_t first_track(const Options* options) {
    return options->track_bits ? (size_t)__builtin_ctzll(options->track_bits) : 0;
}

static void warn_of_what_is_left_out(Job* job) {
    Failure tracks = {""};
    size_t count = 0;
    for (size_t i = 0; i < job->input->track_count; ++i) {
        const Stream* stream = reader_stream(job->input, i);
        if (!job->is_picked[i]) {
            failure_add(&tracks, "%s%zu (%s%s%s)", count++ ? ", " : "", i + 1, stream->codec,
                        *stream->language ? ", " : "", stream->language);
        }
    }
    if (count > 0) {
        WARN(&job->outcome->warnings,
             "%s: left out audio track%s %s; --tracks picks one, and an MKV, MP4 or M4A output "
             "keeps all",
             job->input->name, count > 1 ? "s" : "", tracks.text);
    }
    const Media* media =
        reader_stream(job->input, 0) ? reader_media(job->input, job->failure) : NULL;
    if (!media || media->has_picture) {
        return;
    }
    const bool has_cover = media->has_cover && !is_among(media->format, "aiff flac mp3 ogg");
    const bool loses_cover = has_cover && (media->is_matroska || !media->has_timeline);
    const bool loses_chapters = media->chapter_count > 0 && media->has_timeline;
    if (loses_cover || loses_chapters) {
        WARN(&job->outcome->warnings, "%s: its %s left out; an M4A or MKA output keeps that",
             job->input->name,
             !loses_cover     ? "chapters are"
             : loses_chapters ? "cover and chapters are"
                              : "cover is");
    }
}

// A container gets every track that is asked for and can be decoded. A sound file gets the first.
static bool pick_tracks(Job* job) {
    const uint64_t bits = job->options->track_bits;
    const size_t count = job->input->track_count;
    const char* name = job->input->name;
    if (count > MAX_TRACKS) {
        return FAIL(job->failure, "%s: has %zu audio tracks; the limit is %d", name, count,
                    MAX_TRACKS);
    }
    if (count < MAX_TRACKS && bits >> count) {
        return FAIL(job->failure, "%s: has %zu audio track%s, fewer than --tracks names", name,
                    count, count > 1 ? "s" : "");
    }
    job->outcome->had_several_tracks = count > 1;
    for (size_t i = 0; i < count && (job->request.container || job->picked_count == 0); ++i) {
        job->is_picked[i] =
            bits ? bits >> i & 1 : i == 0 || reader_stream(job->input, i)->has_decoder;
        job->picked_count += job->is_picked[i];
        if (!bits && !job->is_picked[i] && job->request.container &&
            fate_of(job->request.container, reader_stream(job->input, i)) == FATE_COPIED) {
            WARN(&job->outcome->warnings,
                 "%s: audio track %zu is copied with its noise, as ffmpeg cannot decode %s", name,
                 i + 1, reader_stream(job->input, i)->codec);
        }
    }
    if (!job->request.container) {
        warn_of_what_is_left_out(job);
    }
    return true;
}

static bool plan_container(Job* job) {
    const Media* original = reader_media(job->input, job->failure);
    if (!original) {
        failure_name(job->failure, job->input->name);
        return false;
    }
    if (original->track_count != job->input->track_count) {
        return FAIL(job->failure, "%s: ffmpeg does not find its audio; write WAV first",
                    job->input->name);
    }
    job->remux = (Remux){job->targets[TARGET_OUTPUT].name, job->request.container, original,
                         .has_listed_tags = tags_exist(job->input->metadata.tag_file),
                         .is_relevelled = job->options->sets_loudness};
    return remux_check(&job->remux, job->is_picked, job->failure);
}

static bool fill_container(Job* job) {
    NewTrack tracks[MAX_TRACKS];
    for (size_t i = 0; i < MAX_TRACKS; ++i) {
        tracks[i] = (NewTrack){job->encoders[i].media, job->encoders[i].origin_s};
    }
    Remux remux = job->remux;
    remux.tracks = tracks;
    Target* target = &job->targets[TARGET_OUTPUT];
    if (!target_stage(target, job->failure)) {
        return false;
    }
    const int file = target->fd;
    Warnings* warnings = &job->outcome->warnings;
    const bool is_filled = remux_write(&remux, file, job->failure) &&
                           (!remux.container->lists_tags ||
                            tags_copy(job->input->metadata.tag_file, (TagFile){file, .type = "mp4"},
                                      -1, remux.name, warnings, job->failure)) &&
                           remux_review(&remux, file, warnings, job->failure);
    if (!is_filled && target->is_staged) {
        scratch_take_blame(job->failure);
    }
    return is_filled;
}

static void report_progress(void* context, double share, double audio_s) {
    const Job* job = context;
    const double earlier = (double)job->outcome->track_count;
    job->watcher.report(job->watcher.context,
                        share < 0 ? share : (earlier + share) / (double)job->picked_count, audio_s);
}

static bool start_track(Job* job, size_t index) {
    track_release(&job->track);
    job->track = (Track){.recipe = job->recipe,
                         .input = job->input,
                         .watcher = {report_progress, job},
                         .outcome = job->outcome,
                         .result = &job->outcome->tracks[job->outcome->track_count]};
    job->track.result->number = index + 1;
    return (!job->input || reader_select_track(job->input, index, job->failure)) &&
           track_prepare(&job->track);
}

static bool clean_track(Job* job, size_t index) {
    Encoder* encoder = &job->encoders[index];
    job->input->metadata.tag_file.is_relevelled = job->options->sets_loudness;
    const bool is_clean =
        encoder_init(encoder, job->options, job->request, &job->targets[TARGET_OUTPUT], job->input,
                     index, &job->outcome->warnings, job->failure) &&
        master(&job->track, encoder);
    job->outcome->track_count += is_clean;
    return is_clean;
}

static bool clean_first_track(Job* job) {
    Target* targets = job->targets;
    return (!job->request.container || plan_container(job)) &&
           observers_open(&job->track.observers, job->options, job->input,
                          targets[TARGET_OUTPUT].name, &targets[TARGET_RESIDUAL],
                          &targets[TARGET_PLOT], job->failure) &&
           clean_track(job, first_track(job->options));
}

static bool clean_other_tracks(Job* job) {
    for (size_t i = first_track(job->options) + 1; i < MAX_TRACKS; ++i) {
        if (job->is_picked[i] && !(start_track(job, i) && clean_track(job, i))) {
            return false;
        }
    }
    return true;
}

static bool save_preset(Job* job) {
    return !job->options->save_preset_path ||
           preset_saver_write(&job->saver, job->recipe, job->track.rack.effects[0],
                              &job->targets[TARGET_PRESET], &job->targets[TARGET_MANIFEST],
                              job->failure);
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

static bool run(Job* job, const char* input, const char* output) {
    const size_t first = first_track(job->options);
    if (!check_no_overlap(job->options, input, output, job->failure)) {
        return false;
    }
    job->input = input ? reader_open_track(input, first, job->failure) : NULL;
    if (input && !(job->input && pick_tracks(job))) {
        return false;
    }
    return start_track(job, first) && open_targets(job, input, output) &&
           (!output || clean_first_track(job)) && save_preset(job) &&
           (!output || clean_other_tracks(job)) &&
           (!job->request.container || !output || fill_container(job)) && publish(job);
}

void job_run(const Recipe* recipe, const char* input, const char* output, Watcher watcher,
             Outcome* outcome) {
    Job job = {.recipe = recipe,
               .options = recipe->options,
               .outcome = outcome,
               .failure = &outcome->failure,
               .watcher = watcher,
               .request = request_for(recipe->options, output)};
    const bool succeeded = run(&job, input, output);
    track_release(&job.track);
    for (size_t i = 0; i < MAX_TRACKS; ++i) {
        encoder_release(&job.encoders[i]);
    }
    for (size_t i = 0; i < TARGET_COUNT; ++i) {
        target_close(&job.targets[i]);
    }
    preset_saver_release(&job.saver);
    reader_close(job.input);
    outcome->status = succeeded ? STATUS_CLEANED : STATUS_FAILED;
}
