#include "report/report.h"

#include "base/files.h"
#include "report/json.h"

#include <math.h>
#include <string.h>

void report_failure(const Failure* failure) {
    fprintf(stderr, "kalm-render: %s\n", failure->text);
}

void report_warnings(const Warnings* warnings) {
    for (size_t i = 0; i < warnings->count; ++i) {
        fprintf(stderr, "kalm-render: warning: %s\n", warnings->lines[i].text);
    }
}

static void print_score_row(FILE* file, const char* name, double before_db, double after_db) {
    fprintf(file, "%-14s %8.2f dB %8.2f dB %+8.2f dB\n", name, before_db, after_db,
            after_db == before_db ? 0 : after_db - before_db);
}

static void print_scores(FILE* file, const Scores* before, const Scores* after) {
    fprintf(file, "%-14s %11s %11s %11s\n", "", "before", "after", "change");
    print_score_row(file, "SNR", before->snr_db, after->snr_db);
    print_score_row(file, "segmental SNR", before->segmental_snr_db, after->segmental_snr_db);
    print_score_row(file, "SI-SDR", before->si_sdr_db, after->si_sdr_db);
}

static void record_scores(FILE* file, const char* key, const Scores* scores) {
    fprintf(file, ",\"%s\":{", key);
    json_number(file, "\"snr_db\":", scores->snr_db);
    json_number(file, ",\"segmental_snr_db\":", scores->segmental_snr_db);
    json_number(file, ",\"si_sdr_db\":", scores->si_sdr_db);
    fputc('}', file);
}

static void record_tones(FILE* file, const ToneLog* log) {
    for (size_t i = 0; i < log->count; ++i) {
        fputs(i == 0 ? ",\"tones\":[" : ",", file);
        json_number(file, "{\"frequency_hz\":", log->tones[i].frequency_hz);
        json_number(file, ",\"level_dbfs\":", log->tones[i].level_dbfs);
        fprintf(file, ",\"harmonics\":%u}%s", log->tones[i].harmonic_count,
                i + 1 == log->count ? "]" : "");
    }
}

static void record_music(FILE* file, const TrackOutcome* track) {
    const size_t count = smaller(track->passage_count, MAX_LISTED_PASSAGES);
    for (size_t i = 0; i < count; ++i) {
        fputs(i == 0 ? ",\"music\":[" : ",", file);
        json_number(file, "{\"start_s\":", track->passages[i].start_s);
        json_number(file, ",\"end_s\":", track->passages[i].end_s);
        fputs(i + 1 == count ? "}]" : "}", file);
    }
}

static void record_track(FILE* file, const Options* options, const TrackOutcome* track) {
    fprintf(file,
            ",\"rate_hz\":%d,\"channels\":%d,\"frames\":%llu,\"latency_frames\":%zu,\"primed\":%s,"
            "\"clipped_samples\":%llu",
            track->rate_hz, track->channel_count, (unsigned long long)track->frame_count,
            track->latency_frames, track->was_primed ? "true" : "false",
            (unsigned long long)track->clipped_samples);
    json_number(file, ",\"level_change_db\":", track->level_change_db);
    record_tones(file, &track->tones);
    record_music(file, track);
    if (track->limited_db > 0) {
        json_number(file, ",\"limited_db\":", track->limited_db);
    }
    if (options->limits_true_peaks) {
        json_number(file, ",\"loudness_before_lufs\":", track->input_lufs);
        json_number(file, ",\"loudness_after_lufs\":", track->output_loudness.integrated_lufs);
        json_number(file, ",\"true_peak_dbtp\":", track->output_loudness.true_peak_dbtp);
    }
}

static void record_audio(FILE* file, const Options* options, const Outcome* outcome) {
    record_track(file, options, &outcome->tracks[0]);
    if (outcome->has_scores) {
        record_scores(file, "before", &outcome->before);
        record_scores(file, "after", &outcome->after);
    }
    if (!outcome->had_several_tracks) {
        return;
    }
    fputs(",\"tracks\":[", file);
    for (size_t i = 0; i < outcome->track_count; ++i) {
        fprintf(file, "%s{\"track\":%zu", i > 0 ? "," : "", outcome->tracks[i].number);
        record_track(file, options, &outcome->tracks[i]);
        fputc('}', file);
    }
    fputc(']', file);
}

static void record(FILE* file, const Options* options, const char* input, const char* output,
                   const Outcome* outcome) {
    static const char* const statuses[] = {
        [STATUS_FAILED] = "failed", [STATUS_CLEANED] = "cleaned", [STATUS_SKIPPED] = "skipped"};
    json_text(file, "{\"input\":", input);
    json_text(file, ",\"output\":", output);
    json_text(file, ",\"status\":", statuses[outcome->status]);
    if (outcome->status == STATUS_FAILED) {
        json_text(file, ",\"error\":", outcome->failure.text);
    } else if (outcome->status == STATUS_CLEANED) {
        record_audio(file, options, outcome);
    }
    fputs(",\"warnings\":[", file);
    for (size_t i = 0; i < outcome->warnings.count; ++i) {
        json_text(file, i > 0 ? "," : "", outcome->warnings.lines[i].text);
    }
    fputs("]}\n", file);
}

static FILE* results_file(const Options* options, const char* output) {
    const char* paths[] = {output, options->residual_path, options->plot_path,
                           options->save_preset_path};
    for (size_t i = 0; i < COUNT_OF(paths); ++i) {
        if (paths[i] && (path_is_standard(paths[i]) || strcmp(paths[i], "/dev/stdout") == 0)) {
            return stderr;
        }
    }
    return stdout;
}

static void sum_up_loudness(const char* name, const TrackOutcome* track) {
    fprintf(stderr, "%s: %.1f LUFS before, %.1f LUFS after, true peak %.1f dBTP", name,
            track->input_lufs, track->output_loudness.integrated_lufs,
            track->output_loudness.true_peak_dbtp);
    if (track->limited_db > 0) {
        fprintf(stderr, ", limited by up to %.1f dB", track->limited_db);
    }
    fputc('\n', stderr);
}

static void sum_up_tones(const char* name, const ToneLog* log) {
    fprintf(stderr, "%s: removed steady tones:", name);
    for (const KalmTone* tone = log->tones; tone < log->tones + log->count; ++tone) {
        fprintf(stderr, "%s %.1f Hz", tone > log->tones ? "," : "", tone->frequency_hz);
        if (tone->harmonic_count > 1) {
            fprintf(stderr, " with %u harmonics", tone->harmonic_count);
        }
        fprintf(stderr, " at %.0f dBFS", tone->level_dbfs);
    }
    fputc('\n', stderr);
}

static void print_time(const char* prefix, double time_s) {
    const long tenths = lrint(10 * time_s);
    fprintf(stderr, "%s%ld:%02ld.%ld", prefix, tenths / 600, tenths / 10 % 60, tenths % 10);
}

static void sum_up_music(const char* name, const TrackOutcome* track) {
    fprintf(stderr, "%s: kept music:", name);
    for (size_t i = 0; i < smaller(track->passage_count, MAX_LISTED_PASSAGES); ++i) {
        print_time(i > 0 ? ", " : " ", track->passages[i].start_s);
        print_time(" to ", track->passages[i].end_s);
    }
    if (track->passage_count > MAX_LISTED_PASSAGES) {
        fprintf(stderr, ", and %zu more", track->passage_count - MAX_LISTED_PASSAGES);
    }
    fputc('\n', stderr);
}

static void sum_up(const Options* options, const char* output, const Outcome* outcome) {
    for (size_t i = 0; i < outcome->track_count; ++i) {
        const TrackOutcome* track = &outcome->tracks[i];
        Failure name;
        failure_set(&name, "%s", path_is_standard(output) ? "standard output" : output);
        if (outcome->had_several_tracks) {
            failure_add(&name, ", track %zu", track->number);
        }
        if (track->passage_count > 0) {
            sum_up_music(name.text, track);
        }
        if (track->tones.count > 0) {
            sum_up_tones(name.text, &track->tones);
        }
        if (options->limits_true_peaks) {
            sum_up_loudness(name.text, track);
        }
    }
}

void report_outcome(const Options* options, const char* input, const char* output,
                    const Outcome* outcome) {
    if (outcome->status == STATUS_FAILED) {
        report_failure(&outcome->failure);
    } else {
        report_warnings(&outcome->warnings);
    }
    if (outcome->status == STATUS_CLEANED && output && !options->quiet) {
        sum_up(options, output, outcome);
    }
    FILE* file = results_file(options, output);
    if (options->json && output) {
        record(file, options, input, output, outcome);
    } else if (outcome->status == STATUS_CLEANED && outcome->has_scores) {
        print_scores(file, &outcome->before, &outcome->after);
    }
    fflush(file);
}
