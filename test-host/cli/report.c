#include "cli/report.h"

#include "cli/json.h"
#include "core/files.h"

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

static void record_audio(FILE* file, const Outcome* outcome) {
    fprintf(file,
            ",\"rate_hz\":%d,\"channels\":%d,\"frames\":%llu,\"latency_frames\":%zu,\"primed\":%s,"
            "\"clipped_samples\":%llu",
            outcome->rate_hz, outcome->channel_count, (unsigned long long)outcome->frame_count,
            outcome->latency_frames, outcome->was_primed ? "true" : "false",
            (unsigned long long)outcome->clipped_samples);
    json_number(file, ",\"level_change_db\":", outcome->level_change_db);
    if (outcome->has_scores) {
        record_scores(file, "before", &outcome->before);
        record_scores(file, "after", &outcome->after);
    }
}

static void record(FILE* file, const char* input, const char* output, const Outcome* outcome) {
    static const char* const statuses[] = {
        [STATUS_FAILED] = "failed", [STATUS_CLEANED] = "cleaned", [STATUS_SKIPPED] = "skipped"};
    json_text(file, "{\"input\":", input);
    json_text(file, ",\"output\":", output);
    json_text(file, ",\"status\":", statuses[outcome->status]);
    if (outcome->status == STATUS_FAILED) {
        json_text(file, ",\"error\":", outcome->failure.text);
    } else if (outcome->status == STATUS_CLEANED) {
        record_audio(file, outcome);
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

void report_outcome(const Options* options, const char* input, const char* output,
                    const Outcome* outcome) {
    if (outcome->status == STATUS_FAILED) {
        report_failure(&outcome->failure);
    } else {
        report_warnings(&outcome->warnings);
    }
    FILE* file = results_file(options, output);
    if (options->json && output) {
        record(file, input, output, outcome);
    } else if (outcome->status == STATUS_CLEANED && outcome->has_scores) {
        print_scores(file, &outcome->before, &outcome->after);
    }
    fflush(file);
}
