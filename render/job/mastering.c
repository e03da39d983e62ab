#include "job/mastering.h"

#include "level/levelling.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_REHEARSALS = 10,
    MAX_DRAFTS = 5,
    MAX_SAFER_DRAFTS = 3,
    STEP_FRAMES = 1024,
};

static const double overload_ceiling = 0.9886; // -0.1 dBFS
static const double rehearsal_tolerance_lu = 0.15;
static const double draft_tolerance_lu = 0.3;
// As shares of the wanted bit rate.
static const double draft_rate_tolerance = 0.1;
static const double promised_rate_tolerance = 0.2;
static const double least_rate_progress = 0.02;

typedef struct {
    Track* track;
    Encoder* encoder;
    const Options* options;
    Failure* failure;
    bool has_speech;
    Levelling levelling; // with --loudness
    double bit_rate_bps; // of the last draft, or 0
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
        return FAIL(mastering->failure, "%s: --loudness takes up to %d channels",
                    reader_name(track->input), MAX_METERED_CHANNELS);
    }
    SpeechFinder finder;
    const Pass pass = {.limits = {.gain = 1, .threshold = INFINITY},
                       .input_meter = meter_new(signal_of(track->input), false),
                       .finder = &finder};
    Loudness cleaned;
    const bool is_done =
        speech_finder_init(&finder, track->recipe, track->input, mastering->failure) &&
        run_metered(mastering, pass, &cleaned);
    if (is_done) {
        track->result->input_lufs = meter_reading(pass.input_meter).integrated_lufs;
        mastering->has_speech = speech_finder_has_found(&finder);
        mastering->levelling = levelling_start(mastering->options->loudness_lufs, cleaned,
                                               mastering->has_speech, mastering->encoder->is_lossy);
    }
    meter_free(pass.input_meter);
    speech_finder_release(&finder);
    return is_done;
}

static bool rehearse(Mastering* mastering) {
    Levelling* levelling = &mastering->levelling;
    bool is_off = !levelling->is_certain;
    for (size_t i = 0; is_off && i < MAX_REHEARSALS; ++i) {
        Loudness result;
        mastering->track->expected_pass_count = mastering->track->pass_count + 2;
        if (!run_metered(mastering, (Pass){.limits = levelling_limits(levelling)}, &result)) {
            return false;
        }
        is_off = levelling_correct(levelling, result, rehearsal_tolerance_lu);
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
    const bool levels = mastering->options->sets_loudness;
    const Pass pass = {.limits = levels ? levelling_limits(&mastering->levelling)
                                        : overload_limits(mastering),
                       .encoder = encoder,
                       .is_surely_last = !encoder->draft.name};
    mastering->warnings.count = 0;
    return encoder_start(encoder, mastering->failure) &&
           (levels && !encoder->is_lossy ? run_metered(mastering, pass, loudness)
                                         : pass_run(mastering->track, &pass)) &&
           encoder_finish(encoder, &mastering->warnings, mastering->failure) &&
           (!levels || !encoder->is_lossy || measure_draft(mastering, loudness));
}

// 0 where there is nothing to check. The silence before a late start takes next to no bits.
static double measure_bit_rate_bps(const Mastering* mastering) {
    const Encoder* encoder = mastering->encoder;
    if (encoder->has_steady_rate) {
        return mastering->options->bit_rate_kbps ? encoder_draft_bit_rate_bps(encoder) : 0;
    }
    const double frames = (double)mastering->track->result->frame_count;
    const double sounding_frames = frames - (double)reader_lead_frames(mastering->track->input);
    return encoder->wanted_bps > 0 && sounding_frames > 0
               ? encoder_draft_bit_rate_bps(encoder) * frames / sounding_frames
               : 0;
}

// Cleaned speech takes fewer bits than noisy speech, so a codec that is free to vary its rate has
// to be asked for more. Returns whether another draft may come nearer.
static bool correct_bit_rate(Mastering* mastering, double earlier_bps) {
    Encoder* encoder = mastering->encoder;
    const double reached_bps = mastering->bit_rate_bps;
    if (reached_bps == 0 || encoder->has_steady_rate ||
        fabs(reached_bps / encoder->wanted_bps - 1) <= draft_rate_tolerance) {
        return false;
    }
    const bool is_short_again = earlier_bps > 0 && reached_bps < encoder->wanted_bps;
    if (is_short_again && encoder_spend_freely(encoder)) {
        return true;
    }
    if (fabs(earlier_bps / reached_bps - 1) < least_rate_progress) {
        return false;
    }
    encoder->asked_bps *= fmin(encoder->wanted_bps / reached_bps, 2);
    return true;
}

static bool make_drafts(Mastering* mastering) {
    Encoder* encoder = mastering->encoder;
    Levelling* levelling = &mastering->levelling;
    const Loudness* reached = &mastering->track->result->output_loudness;
    const bool levels = mastering->options->sets_loudness && encoder->is_lossy;
    bool is_off = true;
    for (size_t count = 1; is_off && count <= MAX_DRAFTS + MAX_SAFER_DRAFTS; ++count) {
        if (!encode(mastering)) {
            return false;
        }
        const double earlier_bps = mastering->bit_rate_bps;
        mastering->bit_rate_bps = measure_bit_rate_bps(mastering);
        if (count < MAX_DRAFTS) {
            is_off = correct_bit_rate(mastering, earlier_bps);
            is_off |= levels && levelling_correct(levelling, *reached, draft_tolerance_lu);
        } else {
            is_off = levels && levelling_back_off(levelling, *reached);
        }
    }
    return true;
}

static void warn_of_level(const Mastering* mastering, const char* name, Warnings* warnings) {
    const TrackOutcome* result = mastering->track->result;
    const Loudness reached = result->output_loudness;
    const double missing_lu = mastering->options->loudness_lufs - reached.integrated_lufs;
    if (!mastering->options->sets_loudness) {
        if (result->limited_db > 0) {
            WARN(warnings, "%s: peaks were limited by up to %.1f dB, so that they do not clip",
                 name, result->limited_db);
        }
    } else if (!mastering->has_speech && missing_lu > LOUDNESS_TOLERANCE_LU) {
        WARN(warnings, "%s: no speech was found, so it is not raised", name);
    } else if (!isfinite(missing_lu)) {
        WARN(warnings, "%s: is too short or too quiet to measure, so it is not raised", name);
    } else if (fabs(missing_lu) > LOUDNESS_TOLERANCE_LU ||
               reached.true_peak_dbtp > HIGHEST_PEAK_DBTP) {
        WARN(warnings,
             "%s: misses --loudness, with %.1f LUFS and true peaks at %.1f dBTP; ask for less",
             name, reached.integrated_lufs, reached.true_peak_dbtp);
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
    if (mastering->bit_rate_bps > 0 &&
        fabs(mastering->bit_rate_bps / encoder->wanted_bps - 1) > promised_rate_tolerance) {
        WARN(warnings, "%s: has %.0f kb/s, which is as near as its codec comes to %.0f", name.text,
             mastering->bit_rate_bps / 1000, encoder->wanted_bps / 1000);
    }
}

bool master(Track* track, Encoder* encoder) {
    Mastering mastering = {.track = track,
                           .encoder = encoder,
                           .options = track->recipe->options,
                           .failure = &track->outcome->failure};
    const bool levels = mastering.options->sets_loudness;
    track->expected_pass_count = levels ? 4 : 1;
    if (levels && !(survey(&mastering) && rehearse(&mastering))) {
        return false;
    }
    track->expected_pass_count = track->pass_count + 1;
    if (!make_drafts(&mastering)) {
        return false;
    }
    track->result->clipped_samples = writer_clipped_samples(encoder->writer);
    warn(&mastering);
    return encoder_deliver(encoder, mastering.failure);
}
