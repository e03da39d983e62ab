// A track of anything that ffmpeg reads, laid on the file's timeline: a late start and each gap
// become silence.
#include "audio/decoder.h"
#include "ffmpeg/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Sound that is further than this from its time stamp is moved. Less would mistake a recorder's
// jitter for gaps.
static const double largest_drift_s = 0.008;

typedef struct {
    Decoder base;
    const Media* media;
    const Stream* track;
    Command command;
    Source pipe;
    Decoder* wav; // reads the pipe, while ffmpeg runs
    int64_t position;
} FfmpegDecoder;

static void release(Decoder* base) {
    FfmpegDecoder* decoder = (FfmpegDecoder*)base;
    command_release(&decoder->command);
    source_close(&decoder->pipe);
    free(decoder->wav);
    decoder->wav = NULL;
}

static bool start(FfmpegDecoder* decoder, Metadata* metadata, Failure* failure) {
    const Media* media = decoder->media;
    Command* command = &decoder->command;
    *command = command_ffmpeg();
    command_add_input(command, media->path);
    command_add(command, "-map 0:%zu", decoder->track->index);
    // A bare audio stream has nothing to keep time with, and its stamps restart where it is joined.
    if (media_has_timeline(media) || media->stream_count > 1) {
        command_add(command, "-af aresample=async=1:min_hard_comp=%g", largest_drift_s);
    }
    command_add(command, "-c:a %s -fflags +bitexact -f wav -",
                decoder->track->bits > 24 ? "pcm_f64le" : "pcm_f32le");
    const int audio = command_start_piped(command, STDOUT_FILENO, failure);
    if (audio < 0 || !source_open(&decoder->pipe, audio, failure)) {
        return false;
    }
    WavLayout layout;
    if (!wav_read_layout(&decoder->pipe, &layout) || !layout.is_linear) {
        source_close(&decoder->pipe);
        command_finish(command, failure);
        return false;
    }
    decoder->wav = wav_decoder_open(&decoder->pipe, &layout, metadata);
    decoder->pipe.keeps = false;
    decoder->position = 0;
    return true;
}

static void finish(FfmpegDecoder* decoder) {
    Decoder* base = &decoder->base;
    Failure message;
    const CommandOutcome outcome = command_finish(&decoder->command, &message);
    if (outcome == COMMAND_FAILED) {
        base->failure = message;
    } else if (outcome == COMMAND_COMPLAINED) {
        failure_set(&base->remark, "may be cut short or damaged (%s)", message.text);
    }
    release(base);
}

static size_t read_frames(Decoder* base, double* samples, size_t frame_count) {
    FfmpegDecoder* decoder = (FfmpegDecoder*)base;
    Decoder* wav = decoder->wav;
    if (!wav || frame_count == 0) {
        return 0;
    }
    for (int64_t left = decoder->position == 0 ? -base->lead_frames : 0; left > 0;
         left -= (int64_t)frame_count) {
        wav->calls->read(wav, samples, smaller(frame_count, (size_t)left));
    }
    const int64_t lead_left = base->lead_frames - decoder->position;
    const size_t silent = lead_left > 0 ? smaller(frame_count, (size_t)lead_left) : 0;
    const size_t channels = (size_t)base->info.channels;
    memset(samples, 0, silent * channels * sizeof *samples);
    const size_t count =
        silent + wav->calls->read(wav, samples + silent * channels, frame_count - silent);
    decoder->position += (int64_t)count;
    if (count < frame_count) {
        finish(decoder);
    }
    return count;
}

// Decoding again costs less than keeping an hour of floats.
static void rewind_frames(Decoder* base) {
    FfmpegDecoder* decoder = (FfmpegDecoder*)base;
    release(base);
    Failure failure = {"changed while it was being read"};
    if (!start(decoder, NULL, &failure) || decoder->wav->info.channels != base->info.channels) {
        base->failure = failure;
        release(base);
    }
}

static int encoding_of(const Stream* track) {
    if (strncmp(track->codec, "pcm_f", strlen("pcm_f")) == 0) {
        return track->bits > 32 ? SF_FORMAT_DOUBLE : SF_FORMAT_FLOAT;
    }
    return track->bits > 24   ? SF_FORMAT_PCM_32
           : track->bits > 16 ? SF_FORMAT_PCM_24
                              : SF_FORMAT_PCM_16;
}

Decoder* ffmpeg_decoder_open(const Media* media, size_t track, Metadata* metadata,
                             Failure* failure) {
    static const DecoderCalls calls = {read_frames, rewind_frames, release};
    FfmpegDecoder* decoder = allocate(1, sizeof *decoder);
    *decoder = (FfmpegDecoder){
        .media = media, .track = media_track(media, track), .pipe = {.file = -1, .pipe = -1}};
    Decoder* base = &decoder->base;
    if (!start(decoder, metadata, failure)) {
        release(base);
        free(decoder);
        return NULL;
    }
    *base = *decoder->wav;
    base->calls = &calls;
    base->codec = decoder->track->codec;
    base->info.format =
        (base->info.channels > 2 ? SF_FORMAT_WAVEX : SF_FORMAT_WAV) | encoding_of(decoder->track);
    base->expected_frames = media->duration_s * base->info.samplerate;
    base->lead_frames = llrint(media_lead_s(media, decoder->track) * base->info.samplerate);
    return base;
}
