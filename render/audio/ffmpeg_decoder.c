// A track of anything that ffmpeg reads, laid on the file's timeline: a late start and each gap
// become silence.
#include "audio/decoder.h"
#include "audio/formats.h"
#include "ffmpeg/gaps.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Decoder base;
    const Media* media;
    const Stream* track;
    Command command;
    Source pipe;
    Decoder* wav; // reads the pipe, while ffmpeg runs
    Gaps gaps;
    size_t next_gap;
    int64_t owed_frames; // of silence or, if negative, of sound to drop
    int64_t decoded_frames;
} FfmpegDecoder;

static void stop(FfmpegDecoder* decoder) {
    command_release(&decoder->command);
    source_close(&decoder->pipe);
    free(decoder->wav);
    decoder->wav = NULL;
}

static void release(Decoder* base) {
    stop((FfmpegDecoder*)base);
    g_clear_pointer(&((FfmpegDecoder*)base)->gaps.items, g_array_unref);
}

static bool start(FfmpegDecoder* decoder, Metadata* metadata, Failure* failure) {
    Command* command = &decoder->command;
    *command = gaps_decoding(decoder->media, decoder->track, 1);
    command_add(command, "-c:a %s -fflags +bitexact -f wav -",
                decoder->track->bits > 24 ? "pcm_f64le" : "pcm_f32le");
    const int audio = command_start(command, STDOUT_FILENO);
    if (audio >= 0 && !source_open(&decoder->pipe, audio, failure)) {
        return false;
    }
    WavLayout layout;
    if (!wav_read_layout(&decoder->pipe, &layout) || !layout.is_linear) {
        source_close(&decoder->pipe);
        failure_set(failure, "ffmpeg: it gave no audio");
        command_finish(command, failure);
        return false;
    }
    decoder->wav = wav_decoder_open(&decoder->pipe, &layout, metadata);
    decoder->pipe.keeps = false;
    decoder->next_gap = 0;
    decoder->owed_frames = 0;
    decoder->decoded_frames = 0;
    return true;
}

static void finish(FfmpegDecoder* decoder) {
    Failure* failure = &decoder->base.failure;
    if (command_finish(&decoder->command, failure) == 0 &&
        decoder->decoded_frames < decoder->gaps.decoded_frames) {
        failure_set(failure, "ffmpeg: it ended early");
    }
    stop(decoder);
}

// Reads no further than the next gap. Returns how many of the frames are to be kept.
static size_t read_sound(FfmpegDecoder* decoder, double* samples, size_t frame_count) {
    const bool drops = decoder->owed_frames < 0;
    const size_t wanted = drops ? smaller(frame_count, (size_t)-decoder->owed_frames) : frame_count;
    const size_t count = decoder->wav->read(decoder->wav, samples, wanted);
    decoder->decoded_frames += (int64_t)count;
    decoder->owed_frames += drops ? (int64_t)count : 0;
    if (count < wanted) {
        finish(decoder);
    }
    return drops ? 0 : count;
}

static size_t read_frames(Decoder* base, double* samples, size_t frame_count) {
    FfmpegDecoder* decoder = (FfmpegDecoder*)base;
    const Gap* gaps = (const Gap*)decoder->gaps.items->data;
    const size_t channels = (size_t)base->info.channels;
    size_t done = 0;
    while (done < frame_count && decoder->wav) {
        const size_t left = frame_count - done;
        const size_t until_gap =
            decoder->next_gap < decoder->gaps.items->len
                ? (size_t)(gaps[decoder->next_gap].position - decoder->decoded_frames)
                : SIZE_MAX;
        if (until_gap == 0) {
            decoder->owed_frames += gaps[decoder->next_gap++].frame_count;
        } else if (decoder->owed_frames > 0) {
            const size_t count = smaller(left, (size_t)decoder->owed_frames);
            memset(samples + done * channels, 0, count * channels * sizeof *samples);
            decoder->owed_frames -= (int64_t)count;
            done += count;
        } else {
            done += read_sound(decoder, samples + done * channels, smaller(left, until_gap));
        }
    }
    return done;
}

// Decoding again costs less than keeping an hour of floats.
static void rewind_frames(Decoder* base) {
    FfmpegDecoder* decoder = (FfmpegDecoder*)base;
    stop(decoder);
    Failure failure = {"changed while it was being read"};
    if (!start(decoder, NULL, &failure) || decoder->wav->info.channels != base->info.channels) {
        base->failure = failure;
        stop(decoder);
    }
}

Decoder* ffmpeg_decoder_open(const Media* media, size_t track, Metadata* metadata,
                             Failure* failure) {
    FfmpegDecoder* decoder = allocate(1, sizeof *decoder);
    *decoder = (FfmpegDecoder){.media = media, .track = media->tracks[track]};
    Decoder* base = &decoder->base;
    Gaps* gaps = &decoder->gaps;
    if (!start(decoder, metadata, failure) ||
        !gaps_find(gaps, media, decoder->track, decoder->wav->info.samplerate,
                   decoder->wav->info.channels, failure)) {
        release(base);
        free(decoder);
        return NULL;
    }
    *base = *decoder->wav;
    base->read = read_frames;
    base->rewind = rewind_frames;
    base->release = release;
    base->codec = decoder->track->codec;
    base->info.format = SF_FORMAT_WAV | format_of_depth(MAX(decoder->track->bits, 16),
                                                        g_str_has_prefix(base->codec, "pcm_f"));
    base->info.frames = gaps->decoded_frames + gaps->added_frames;
    base->is_cut_short = gaps->is_cut_short;
    if (gaps->is_damaged) {
        failure_set(&base->remark, "is damaged; what could not be decoded became silence");
    }
    return base;
}
