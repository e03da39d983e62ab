#include "audio/decoder.h"
#include "audio/formats.h"

#include <string.h>

enum {
    MOST_STRAY_BYTES = 4096, // after the last chunk of a pipe
};

typedef struct {
    Decoder base;
    Source* source;
    WavLayout first;
    WavLayout part;    // the one being read, of files that were joined
    uint64_t position; // in that part
    int64_t earlier_frames;
    Metadata* collector; // while the chunks after a pipe's audio are yet to come
} WavDecoder;

static uint64_t frames_in(const WavLayout* wav, uint64_t size_bytes) {
    return size_bytes / ((uint64_t)wav->slot_bytes * wav->channel_count);
}

static bool next_part(WavDecoder* decoder) {
    const WavLayout* first = &decoder->first;
    WavChunk chunk = {.offset = decoder->part.data_offset, .size = decoder->part.data_bytes};
    WavLayout next;
    Source* source = decoder->source;
    const bool is_joined = metadata_walk_wav(g_steal_pointer(&decoder->collector), source, &chunk);
    if (!is_joined && source->pipe && strcmp(chunk.id, "ID3") != 0 &&
        source_read(source, source->piped_bytes + MOST_STRAY_BYTES, &(char){0}, 1)) {
        failure_set(&decoder->base.remark, "what follows the length in its header is left out; "
                                           "name the file, and it is read to its end");
    }
    if (!is_joined || !wav_read_form(source, chunk, &next) ||
        !decoder_check_join(&decoder->base, next.rate_hz, (int)next.channel_count,
                            decoder->earlier_frames + (int64_t)decoder->position)) {
        return false;
    }
    if (!next.is_linear || next.slot_bytes != first->slot_bytes ||
        next.is_float != first->is_float) {
        return FAIL(&decoder->base.failure, "joins WAV files of different bit depths; clean the "
                                            "recordings before joining them");
    }
    next.is_right_justified = first->is_right_justified;
    decoder->part = next;
    decoder->earlier_frames += (int64_t)decoder->position;
    decoder->position = 0;
    return true;
}

static size_t read_frames(Decoder* base, double* samples, size_t frame_count) {
    WavDecoder* decoder = (WavDecoder*)base;
    const WavLayout* part = &decoder->part;
    for (size_t done = 0;;) {
        const size_t count =
            wav_read_frames(decoder->source, part, decoder->position,
                            samples + done * part->channel_count, frame_count - done);
        decoder->position += count;
        done += count;
        if (done == frame_count) {
            return done;
        }
        base->is_cut_short |=
            part->is_unfinished || (part->data_bytes != WAV_UNTIL_END &&
                                    decoder->position < frames_in(part, part->data_bytes));
        if (!next_part(decoder)) {
            return done;
        }
    }
}

static void rewind_frames(Decoder* base) {
    WavDecoder* decoder = (WavDecoder*)base;
    decoder->part = decoder->first;
    decoder->position = 0;
    decoder->earlier_frames = 0;
}

static int64_t count_frames(WavDecoder* decoder) {
    const WavLayout* part = &decoder->part;
    if (decoder->source->pipe) {
        return part->data_bytes == WAV_UNTIL_END ? -1 : (int64_t)frames_in(part, part->data_bytes);
    }
    do {
        decoder->position =
            frames_in(part, MIN(decoder->source->size - part->data_offset, part->data_bytes));
    } while (next_part(decoder));
    const int64_t count = decoder->earlier_frames + (int64_t)decoder->position;
    rewind_frames(&decoder->base);
    return count;
}

Decoder* wav_decoder_open(Source* source, const WavLayout* layout, Metadata* metadata) {
    const int channels = (int)layout->channel_count;
    const unsigned bits = wav_is_ambiguous(layout) ? 24 : 8 * layout->slot_bytes;
    SF_INFO header_info = {0};
    Window window = {source->file, .size = (int64_t)source->size};
    SNDFILE* header = metadata ? window_open_sndfile(&window, SFM_READ, &header_info) : NULL;
    if (header && header_info.channels == channels) {
        metadata_read(metadata, header, channels);
    }
    g_clear_pointer(&header, sf_close);
    WavDecoder* decoder = allocate(1, sizeof *decoder);
    *decoder = (WavDecoder){.source = source, .first = *layout, .part = *layout};
    decoder->collector = source->pipe ? metadata : NULL;
    Decoder* base = &decoder->base;
    *base = (Decoder){read_frames, rewind_frames, .codec = "pcm",
                      .info = {.samplerate = layout->rate_hz,
                               .channels = channels,
                               .format = SF_FORMAT_WAV | format_of_depth(bits, layout->is_float)},
                      .speakers = speakers_of_mask(layout->speaker_mask, channels)};
    base->info.frames = count_frames(decoder);
    if (layout->is_right_justified) {
        failure_set(&base->remark, "its 24-bit samples lie low in 32-bit slots, and were read so");
    }
    return base;
}
