// MP3 and MP2, through libmpg123. libsndfile uses it too, but stops at the length that it guesses.
#include "audio/decoder.h"
#include "audio/formats.h"

#include <mpg123.h>

enum {
    MOST_STRAY_FRAMES = 8, // in a row and alike, as a picture or other junk may seem to hold
};

typedef struct {
    Decoder base;
    Source* source;
    uint64_t start;
    uint64_t size_bytes;
    uint64_t offset; // from the start
    mpg123_handle* handle;
    struct mpg123_frameinfo first;
    int64_t promised_frames; // by a Xing header, else at most 0
    int64_t position;
    const float* decoded; // what is left of a frame
    size_t decoded_count;
} MpegDecoder;

static ssize_t read_bytes(void* context, void* bytes, size_t size) {
    MpegDecoder* decoder = context;
    const size_t count = source_read(decoder->source, decoder->start + decoder->offset, bytes,
                                     MIN(decoder->size_bytes - decoder->offset, size));
    decoder->offset += count;
    return (ssize_t)count;
}

// Without a size to go by, the library makes no guess at the length.
static off_t refuse_to_seek(void* context, off_t offset, int whence) {
    (void)context, (void)offset, (void)whence;
    return -1;
}

static void rewind_frames(Decoder* base) {
    MpegDecoder* decoder = (MpegDecoder*)base;
    mpg123_delete(decoder->handle);
    mpg123_handle* handle = decoder->handle = require_memory(mpg123_new(NULL, NULL));
    decoder->offset = 0;
    decoder->position = 0;
    decoder->decoded_count = 0;
    mpg123_param(handle, MPG123_FLAGS,
                 MPG123_QUIET | MPG123_GAPLESS | MPG123_FORCE_FLOAT | MPG123_SEEKBUFFER |
                     MPG123_SKIP_ID3V2,
                 0);
    mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0);
    mpg123_replace_reader_handle(handle, read_bytes, refuse_to_seek, NULL);
    mpg123_open_handle(handle, decoder);
}

static bool is_frame(int status) {
    return status == MPG123_OK || status == MPG123_NEW_FORMAT;
}

static int channels_of(const struct mpg123_frameinfo* frame) {
    return frame->mode == MPG123_M_MONO ? 1 : 2;
}

static bool are_alike(const struct mpg123_frameinfo* first, const struct mpg123_frameinfo* second) {
    return first->rate == second->rate && channels_of(first) == channels_of(second) &&
           first->layer == second->layer;
}

static bool decode_frame(MpegDecoder* decoder) {
    unsigned char* bytes = NULL;
    size_t size = 0;
    const int status = mpg123_decode_frame(decoder->handle, NULL, &bytes, &size);
    struct mpg123_frameinfo frame;
    if (status == MPG123_OK && mpg123_info(decoder->handle, &frame) == MPG123_OK &&
        are_alike(&frame, &decoder->first)) {
        decoder->decoded = (const float*)bytes;
        decoder->decoded_count = size / sizeof(float);
    }
    decoder->base.is_cut_short |= !is_frame(status) && status != MPG123_DONE;
    return is_frame(status);
}

static size_t read_frames(Decoder* base, double* samples, size_t frame_count) {
    MpegDecoder* decoder = (MpegDecoder*)base;
    const size_t channels = (size_t)base->info.channels;
    const size_t wanted = frame_count * channels;
    size_t done = 0;
    while (done < wanted && (decoder->decoded_count > 0 || decode_frame(decoder))) {
        for (; done < wanted && decoder->decoded_count > 0; --decoder->decoded_count) {
            samples[done++] = *decoder->decoded++;
        }
    }
    decoder->position += (int64_t)(done / channels);
    base->is_cut_short |= done < wanted && decoder->position < decoder->promised_frames;
    return done / channels;
}

static void release(Decoder* base) {
    mpg123_delete(((MpegDecoder*)base)->handle);
}

// Walks through the frames without decoding them.
static void survey(MpegDecoder* decoder) {
    Decoder* base = &decoder->base;
    int64_t frames = 0;
    double bytes = 0;
    struct mpg123_frameinfo frame;
    struct mpg123_frameinfo previous = {0};
    size_t alike_count = 0;
    uint64_t end = 0; // of the frame before
    bool has_hole = false;
    while (is_frame(mpg123_framebyframe_next(decoder->handle)) &&
           mpg123_info(decoder->handle, &frame) == MPG123_OK) {
        if (frames == 0) {
            decoder->first = frame;
            decoder->promised_frames = mpg123_length(decoder->handle);
            base->info.samplerate = (int)frame.rate;
            base->info.channels = channels_of(&frame);
            base->codec = frame.layer == 3 ? "mp3" : "mp2";
        }
        const uint64_t place = decoder->start + (uint64_t)mpg123_framepos(decoder->handle);
        has_hole |=
            frames > 0 && place > end && !source_holds(decoder->source, end, "ID3 TAG APET LYRI");
        alike_count = are_alike(&frame, &previous) && place <= end ? alike_count + 1 : 1;
        base->is_cut_short |= has_hole && alike_count > MOST_STRAY_FRAMES;
        end = place + (uint64_t)frame.framesize;
        previous = frame;
        if (are_alike(&frame, &decoder->first)) {
            frames += mpg123_spf(decoder->handle);
            bytes += frame.framesize;
        } else if (alike_count > MOST_STRAY_FRAMES) {
            failure_set(&base->failure,
                        "joins MP2 and MP3; clean the recordings before joining them");
            decoder_check_join(base, (int)frame.rate, channels_of(&frame), frames);
            return;
        }
    }
    if (frames == 0) {
        failure_set(&base->failure, "holds no whole frame of MPEG audio");
        return;
    }
    base->info.frames = frames;
    base->bit_rate_bps = 8 * bytes * base->info.samplerate / (double)frames;
}

Decoder* mpeg_decoder_open(Source* source, uint64_t start, uint64_t size_bytes) {
    MpegDecoder* decoder = allocate(1, sizeof *decoder);
    *decoder = (MpegDecoder){.source = source, .start = start, .size_bytes = size_bytes};
    Decoder* base = &decoder->base;
    *base = (Decoder){read_frames, rewind_frames, release, .info.format = MP3_TYPE | MP3_CODEC};
    mpg123_init();
    rewind_frames(base);
    survey(decoder);
    rewind_frames(base);
    return base;
}
