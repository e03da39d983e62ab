#include "job/mastering.h"

#include "level/levelling.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_TRIALS = 10,
    MAX_DRAFTS = 5,
    MAX_SAFER_DRAFTS = 3,
    STEP_FRAMES = 1024,
};

static const double overload_ceiling = 0.9886; // -0.1 dBFS
static const double trial_tolerance_lu = 0.15;
static const double draft_tolerance_lu = 0.3;

typedef struct {
    Track* track;
    Encoder* encoder;
    const Options* options;
    Failure* failure;
    bool has_speech;
    Levelling levelling; // with --loudness or --true-peak
    Warnings warnings;   // of the last draft
} Mastering;

// Float PCM holds any peak. Other people's plugins are rendered as they are, clipping and all.
static Limits overload_limits(const Mastering* mastering) {
    const Encoder* encoder = mastering->encoder;
    const double step = encoder->integer_bits ? ldexp(1, 1 - (int)encoder->integer_bits) : 0;
    const bool limits = (encoder->is_lossy || encoder->integer_bits) &&
                        plugin_is_kalm(mastering->track->recipe->plugin_uri);
    return (Limits){
        .gain = 1, .threshold = limits ? 1 - step : INFINITY, .ceiling = overload_ceiling};
}

// Runs a pass, and measures what comes out of it.
static bool run_metered(Mastering* mastering, Pass pass, Loudness* loudness) {
    pass.output_meter = meter_new(signal_of(mastering->track->input), true);
    const bool is_done = pass_run(mastering->track, &pass);
    *loudness = meter_reading(pass.output_meter);
    meter_free(pass.output_meter);
    return is_done;
}

static bool survey(Mastering* mastering) {
    Track* track = mastering->track;
    if (signal_of(track->input).channel_count > MAX_METERED_CHANNELS) {
        return FAIL(mastering->failure, "%s: --loudness and --true-peak take up to %d channels",
                    track->input->name, MAX_METERED_CHANNELS);
    }
    const bool may_raise = mastering->options->sets_loudness;
    SpeechFinder finder = {0};
    const Pass pass = {.limits = {.gain = 1, .threshold = INFINITY},
                       .input_meter = meter_new(signal_of(track->input), false),
                       .finder = may_raise ? &finder : NULL};
    Loudness cleaned;
    const bool is_done = (!may_raise || speech_finder_init(&finder, track->recipe, track->input,
                                                           mastering->failure)) &&
                         run_metered(mastering, pass, &cleaned);
    if (is_done) {
        track->result->input_lufs = meter_reading(pass.input_meter).integrated_lufs;
        mastering->has_speech = may_raise && speech_finder_has_found(&finder);
        mastering->levelling =
            levelling_start(mastering->options->loudness_lufs, mastering->options->true_peak_dbtp,
                            cleaned, mastering->has_speech, mastering->encoder->is_lossy);
    }
    meter_free(pass.input_meter);
    speech_finder_release(&finder);
    return is_done;
}

static bool try_levels(Mastering* mastering) {
    Levelling* levelling = &mastering->levelling;
    bool is_off = !levelling->is_certain;
    for (size_t i = 0; is_off && i < MAX_TRIALS; ++i) {
        Loudness result;
        mastering->track->expected_pass_count = mastering->track->pass_count + 2;
        if (!run_metered(mastering, (Pass){.limits = levelling_limits(levelling)}, &result)) {
            return false;
        }
        is_off = levelling_correct(levelling, result, trial_tolerance_lu);
    }
    levelling->tried_lufs = NAN; // a draft is measured after its codec, and so is not comparable
    return true;
}

static bool measure_draft(Mastering* mastering, Loudness* loudness) {
    Reader* draft = encoder_read_draft(mastering->encoder, mastering->failure);
    if (!draft) {
        return false;
    }
    const Signal signal = signal_of(draft);
    Meter* meter = meter_new(signal, true);
    double* samples = allocate(STEP_FRAMES * signal.channel_count, sizeof *samples);
    for (size_t count = STEP_FRAMES; count == STEP_FRAMES;) {
        count = reader_read(draft, samples, STEP_FRAMES);
        meter_add(meter, samples, count);
    }
    *loudness = meter_reading(meter);
    Warnings ignored = {0};
    const bool is_whole = reader_verdict(draft, &ignored, mastering->failure);
    free(samples);
    meter_free(meter);
    reader_close(draft);
    return is_whole;
}

static bool encode(Mastering* mastering) {
    Encoder* encoder = mastering->encoder;
    Loudness* loudness = &mastering->track->result->output_loudness;
    const bool levels = mastering->options->limits_true_peaks;
    const Pass pass = {.limits = levels ? levelling_limits(&mastering->levelling)
                                        : overload_limits(mastering),
                       .encoder = encoder,
                       .is_surely_last = !levels || !encoder->is_lossy};
    mastering->warnings.count = 0;
    return encoder_start(encoder, mastering->failure) &&
           (levels && !encoder->is_lossy ? run_metered(mastering, pass, loudness)
                                         : pass_run(mastering->track, &pass)) &&
           encoder_finish(encoder, &mastering->warnings, mastering->failure) &&
           (!levels || !encoder->is_lossy || measure_draft(mastering, loudness));
}

static bool make_drafts(Mastering* mastering) {
    Encoder* encoder = mastering->encoder;
    Levelling* levelling = &mastering->levelling;
    const Loudness* reached = &mastering->track->result->output_loudness;
    const bool levels = mastering->options->limits_true_peaks && encoder->is_lossy;
    bool is_off = true;
    for (size_t count = 1; is_off && count <= MAX_DRAFTS + MAX_SAFER_DRAFTS; ++count) {
        if (!encode(mastering)) {
            return false;
        }
        is_off = levels &&
                 (count < MAX_DRAFTS ? levelling_correct(levelling, *reached, draft_tolerance_lu)
                                     : levelling_back_off(levelling, *reached, draft_tolerance_lu));
    }
    return true;
}

static void warn_of_level(const Mastering* mastering, const char* name, Warnings* warnings) {
    const TrackOutcome* result = mastering->track->result;
    const Loudness reached = result->output_loudness;
    const double missing_lu = mastering->options->loudness_lufs - reached.integrated_lufs;
    const Options* options = mastering->options;
    if (!options->limits_true_peaks) {
        if (result->limited_db > 0) {
            WARN(warnings, "%s: peaks were limited by up to %.1f dB, so that they do not clip",
                 name, result->limited_db);
        }
    } else if (!mastering->has_speech && missing_lu > LOUDNESS_TOLERANCE_LU) {
        WARN(warnings, "%s: no speech was found, so it is not raised", name);
    } else if (options->sets_loudness && !isfinite(missing_lu)) {
        WARN(warnings, "%s: is too short or too quiet to measure, so it is not raised", name);
    } else if (fabs(missing_lu) > LOUDNESS_TOLERANCE_LU ||
               reached.true_peak_dbtp > options->true_peak_dbtp) {
        WARN(warnings, "%s: misses %s, with %.1f LUFS and true peaks at %.1f dBTP; ask for less",
             name, options->sets_loudness ? "--loudness" : "--true-peak", reached.integrated_lufs,
             reached.true_peak_dbtp);
    }
}

static void warn(const Mastering* mastering) {
    const Outcome* outcome = mastering->track->outcome;
    const Encoder* encoder = mastering->encoder;
    Warnings* warnings = &mastering->track->outcome->warnings;
    for (size_t i = 0; i < mastering->warnings.count; ++i) {
        *warnings_next(warnings) = mastering->warnings.lines[i];
    }
    Failure name;
    failure_set(&name, "%s", encoder->target->name);
    if (outcome->had_several_tracks) {
        failure_add(&name, ", track %zu", mastering->track->result->number);
    }
    warn_of_level(mastering, name.text, warnings);
}

bool master(Track* track, Encoder* encoder) {
    Mastering mastering = {.track = track,
                           .encoder = encoder,
                           .options = track->recipe->options,
                           .failure = &track->outcome->failure};
    const bool levels = mastering.options->limits_true_peaks;
    track->expected_pass_count = levels ? 4 : 1;
    if (levels && !(survey(&mastering) && try_levels(&mastering))) {
        return false;
    }
    track->expected_pass_count = track->pass_count + 1;
    if (!make_drafts(&mastering)) {
        return false;
    }
    track->result->clipped_samples = writer_clipped_samples(encoder->writer);
    warn(&mastering);
    return true;
}
