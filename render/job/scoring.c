#include "job/scoring.h"

#include <math.h>
#include <stdlib.h>

static const double segment_s = 0.032;

// Running sums for one signal, x, against the clean one, s.
typedef struct {
    double sum;           // x
    double energy;        // x²
    double product;       // x s
    double error;         // (x - s)²
    double segment_error; // the same, in the open segment
    double segment_db_sum;
} Sums;

struct Scorer {
    Reader* reference;
    size_t channel_count;
    size_t segment_frames;
    size_t frame_count;
    size_t segment_count;
    bool has_run_out;
    double clean_sum;
    double clean_energy;
    double segment_energy;
    Sums sums[2]; // before and after
};

Scorer* scorer_open(const char* path, const SF_INFO* input, Failure* failure) {
    Reader* reference = reader_open(path, failure);
    if (!reference) {
        return NULL;
    }
    const SF_INFO* info = &reference->info;
    if (info->samplerate != input->samplerate ||
        (info->channels != input->channels && info->channels != 1)) {
        failure_set(failure, "%s: is %d-channel audio at %d Hz, but the input %d-channel at %d Hz",
                    reference->name, info->channels, info->samplerate, input->channels,
                    input->samplerate);
        reader_close(reference);
        return NULL;
    }
    reader_commit(reference);
    Scorer* scorer = allocate(1, sizeof *scorer);
    scorer->reference = reference;
    scorer->channel_count = (size_t)input->channels;
    scorer->segment_frames = (size_t)lrint(segment_s * input->samplerate);
    return scorer;
}

void scorer_close(Scorer* scorer) {
    if (scorer) {
        reader_close(scorer->reference);
        free(scorer);
    }
}

static double ratio_db(double energy, double error) {
    return error > 0 ? 10 * log10(energy / error) : INFINITY;
}

static void close_segment(Scorer* scorer) {
    for (size_t i = 0; i < COUNT_OF(scorer->sums); ++i) {
        Sums* sums = &scorer->sums[i];
        const double snr_db = ratio_db(scorer->segment_energy, sums->segment_error);
        sums->segment_db_sum += fmin(fmax(snr_db, -10), 35);
        sums->segment_error = 0;
    }
    scorer->segment_energy = 0;
    ++scorer->segment_count;
}

static void add_sample(Sums* sums, double sample, double clean) {
    const double error = (sample - clean) * (sample - clean);
    sums->sum += sample;
    sums->energy += sample * sample;
    sums->product += sample * clean;
    sums->error += error;
    sums->segment_error += error;
}

void scorer_add(Scorer* scorer, Stretch stretch) {
    const size_t clean_channels = (size_t)scorer->reference->info.channels;
    double* samples = allocate(stretch.frame_count * clean_channels, sizeof *samples);
    const size_t count = reader_read(scorer->reference, samples, stretch.frame_count);
    scorer->has_run_out |= count < stretch.frame_count;
    for (size_t frame = 0; frame < count; ++frame) {
        for (size_t channel = 0; channel < scorer->channel_count; ++channel) {
            const double clean = samples[frame * clean_channels + channel % clean_channels];
            const size_t index = frame * scorer->channel_count + channel;
            scorer->clean_sum += clean;
            scorer->clean_energy += clean * clean;
            scorer->segment_energy += clean * clean;
            add_sample(&scorer->sums[0], stretch.dry[index], clean);
            add_sample(&scorer->sums[1], stretch.wet[index], clean);
        }
        if (++scorer->frame_count % scorer->segment_frames == 0) {
            close_segment(scorer);
        }
    }
    free(samples);
}

// SI-SDR splits the signal, less its mean, into a multiple of the reference and a remainder.
static Scores scores_of(const Scorer* scorer, const Sums* sums) {
    const double count = (double)(scorer->frame_count * scorer->channel_count);
    const double clean = scorer->clean_energy - scorer->clean_sum * scorer->clean_sum / count;
    const double energy = sums->energy - sums->sum * sums->sum / count;
    const double product = sums->product - sums->sum * scorer->clean_sum / count;
    const double target = product * (product / clean);
    return (Scores){
        .snr_db = ratio_db(scorer->clean_energy, sums->error),
        .segmental_snr_db = sums->segment_db_sum / (double)scorer->segment_count,
        .si_sdr_db = target > 0 ? ratio_db(target, energy - target) : -INFINITY,
    };
}

bool scorer_finish(Scorer* scorer, Scores* before, Scores* after, Warnings* warnings,
                   Failure* failure) {
    const char* name = scorer->reference->name;
    double frame[MAX_CHANNELS];
    const bool is_longer = reader_read(scorer->reference, frame, 1) > 0;
    if (!reader_verdict(scorer->reference, warnings, failure)) {
        return false;
    }
    if (scorer->clean_energy == 0) {
        return FAIL(failure, "%s: is silent, so there is nothing to compare with", name);
    }
    if (is_longer || scorer->has_run_out) {
        WARN(warnings, "%s: is %s than the input; compared the first %.2f s", name,
             is_longer ? "longer" : "shorter",
             (double)scorer->frame_count / scorer->reference->info.samplerate);
    }
    if (scorer->segment_count == 0) {
        close_segment(scorer);
    }
    *before = scores_of(scorer, &scorer->sums[0]);
    *after = scores_of(scorer, &scorer->sums[1]);
    return true;
}
