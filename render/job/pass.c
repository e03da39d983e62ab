#include "job/pass.h"

#include "job/learning.h"
#include "job/player.h"
#include "level/clipping.h"

#include <math.h>

typedef struct {
    Track* track;
    const Pass* pass;
    const Player* player;
    Limiter* limiter;
    Clipping clipping;
    double input_energy;
    double output_energy;
} Run;

static bool build_rack(Track* track) {
    const Recipe* recipe = track->recipe;
    const SF_INFO any_audio = {.samplerate = 48000, .channels = recipe->removes_bleed ? 2 : 1};
    Failure* failure = &track->outcome->failure;
    const NoiseProfile* noise = recipe->options->learns ? &track->learned : &recipe->noise;
    const SF_INFO* audio = track->input ? &track->input->info : &any_audio;
    rack_release(&track->rack);
    if (!recipe_build(recipe, audio, noise, &track->rack, failure)) {
        failure_name(failure, track->input ? track->input->name : "--save-preset");
        return false;
    }
    return true;
}

bool track_prepare(Track* track) {
    if (track->recipe->removes_bleed && track->input && track->input->info.channels == 1) {
        WARN(&track->outcome->warnings,
             "%s: has one channel, so bleed does nothing; put each microphone on a channel of one "
             "file",
             track->input->name);
    }
    return (!track->recipe->options->learns ||
            learn_from_span(track->recipe, track->input, &track->learned,
                            &track->outcome->failure)) &&
           build_rack(track);
}

void track_release(Track* track) {
    observers_release(&track->observers);
    rack_release(&track->rack);
    noise_profile_release(&track->learned);
}

Signal signal_of(const Reader* reader) {
    const SF_INFO* info = &reader->info;
    return (Signal){info->samplerate, (size_t)info->channels, reader->metadata.speaker_mask};
}

static double energy_of(const double* samples, size_t count) {
    double energy = 0;
    for (size_t i = 0; i < count; ++i) {
        energy += samples[i] * samples[i];
    }
    return energy;
}

static bool observe(Run* run, Stretch stretch) {
    Track* track = run->track;
    run->input_energy += energy_of(stretch.dry, stretch.frame_count * track->rack.channel_count);
    track->result->frame_count += stretch.frame_count;
    clipping_add(&run->clipping, stretch.dry, stretch.frame_count);
    if (run->pass->input_meter) {
        meter_add(run->pass->input_meter, stretch.dry, stretch.frame_count);
    }
    if (run->pass->finder) {
        speech_finder_add(run->pass->finder, stretch.dry, stretch.frame_count);
    }
    return observers_add(&track->observers, stretch, player_noise_dbfs(run->player),
                         &track->outcome->failure);
}

static bool put_out(Run* run, Stretch stretch) {
    const Pass* pass = run->pass;
    const Frames frames = limiter_run(run->limiter, stretch);
    run->output_energy += energy_of(frames.samples, frames.count * run->track->rack.channel_count);
    if (pass->output_meter) {
        meter_add(pass->output_meter, frames.samples, frames.count);
    }
    return !pass->encoder || encoder_write(pass->encoder, frames.samples, frames.count,
                                           &run->track->outcome->failure);
}

static void report_progress(const Track* track) {
    const double frames = (double)track->input->info.frames;
    const double share = frames > 0 ? fmin((double)track->input->position / frames, 1) : -1;
    const double done = (double)track->pass_count;
    const double total = fmax((double)track->expected_pass_count, done + 1);
    track->watcher.report(track->watcher.context, share < 0 ? share : (done + share) / total,
                          (double)track->result->frame_count / track->result->rate_hz);
}

static Clipping start_clipping(const Reader* input) {
    const SF_INFO* info = &input->info;
    const unsigned bytes = format_encoding(info->format)->sample_bytes;
    return clipping_start((size_t)info->channels,
                          bytes == 0 || format_encoding(info->format)->integer_bits > 0,
                          bytes != 1);
}

static bool stream(Track* track, const Pass* pass, Player* player) {
    TrackOutcome* result = track->result;
    Run run = {track,
               pass,
               player,
               limiter_new(signal_of(track->input), pass->limits),
               start_clipping(track->input),
               0,
               0};
    Stretch stretch = player_next(player);
    while (stretch.frame_count > 0 && observe(&run, stretch) && put_out(&run, stretch)) {
        report_progress(track);
        stretch = player_next(player);
    }
    const bool is_whole = stretch.frame_count == 0 && put_out(&run, stretch);
    result->level_change_db = 10 * log10(run.output_energy / run.input_energy);
    result->limited_db = limiter_depth_db(run.limiter);
    const uint64_t clipped_peaks = clipping_finish(&run.clipping);
    if (clipped_peaks > 0 && track->pass_count == 0) {
        WARN(&track->outcome->warnings,
             "%s: is clipped at %llu peaks, which cleaning does not mend; ffmpeg's adeclip may",
             track->input->name, (unsigned long long)clipped_peaks);
    }
    limiter_free(run.limiter);
    return is_whole;
}

bool pass_run(Track* track, const Pass* pass) {
    Outcome* outcome = track->outcome;
    TrackOutcome* result = track->result;
    const bool is_first = track->pass_count == 0;
    if (!is_first && !(reader_rewind(track->input, &outcome->failure) && build_rack(track))) {
        return false;
    }
    result->rate_hz = track->input->info.samplerate;
    result->channel_count = track->input->info.channels;
    result->frame_count = 0;
    const bool streams = pass->is_surely_last && track->input->source.pipe;
    Player* player =
        player_new(track->recipe, &track->rack, track->input, streams, result, &outcome->failure);
    if (!player) {
        return false;
    }
    if (pass->is_surely_last) {
        reader_commit(track->input);
    }
    Warnings repeated = {0};
    const bool is_done = stream(track, pass, player) &&
                         reader_verdict(track->input, is_first ? &outcome->warnings : &repeated,
                                        &outcome->failure) &&
                         observers_finish(&track->observers, result, outcome);
    player_free(player);
    observers_release(&track->observers);
    ++track->pass_count;
    return is_done;
}
