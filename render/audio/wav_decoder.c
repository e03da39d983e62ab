#include "audio/decoder.h"

#include <limits.h>

typedef struct {
    Decoder base;
    Source* source;
    WavLayout first;
    WavLayout part;    // the one being read, of files that were joined
    uint64_t position; // in that part
    int64_t earlier_frames;
    Metadata* collector; // while the chunks after a pipe's audio are yet to come
} WavDecoder;

static int encoding_of(const WavLayout* wav) {
    static const int by_bytes[] = {SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16, SF_FORMAT_PCM_24,
                                   SF_FORMAT_PCM_32};
    if (wav->slot_bytes > 4) {
        return SF_FORMAT_DOUBLE;
    }
    if (wav->is_float) {
        return SF_FORMAT_FLOAT;
    }
    return wav_is_ambiguous(wav) ? SF_FORMAT_PCM_24 : by_bytes[wav->slot_bytes - 1];
}

static int rate_of(const WavLayout* wav) {
    return wav->rate_hz > INT_MAX ? INT_MAX : (int)wav->rate_hz;
}

static uint64_t frames_in(const WavLayout* wav, uint64_t size_bytes) {
    return size_bytes / ((uint64_t)wav->slot_bytes * wav->channel_count);
}

static bool find_next_header(WavDecoder* decoder, WavLayout* next) {
    Metadata* collector = decoder->collector;
    decoder->collector = NULL;
    WavChunk chunk = {.offset = decoder->part.data_offset, .size = decoder->part.data_bytes};
    for (size_t i = 0; i < WAV_MAX_CHUNKS && chunk.size != WAV_UNTIL_END &&
                       wav_next_chunk(decoder->source, &chunk);
         ++i) {
        if (wav_is_form(&chunk)) {
            return wav_read_form(decoder->source, chunk, next);
        }
        if (collector) {
            metadata_read_wav_chunk(collector, decoder->source, &chunk, true);
        }
    }
    return false;
}

static bool next_part(WavDecoder* decoder) {
    const WavLayout* first = &decoder->first;
    WavLayout next;
    if (!find_next_header(decoder, &next) ||
        !decoder_check_join(&decoder->base, rate_of(&next), (int)next.channel_count,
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

static void release(Decoder* base) {
    (void)base;
}

static int64_t count_frames(WavDecoder* decoder) {
    const WavLayout* part = &decoder->part;
    if (decoder->source->pipe >= 0) {
        return part->data_bytes == WAV_UNTIL_END ? -1 : (int64_t)frames_in(part, part->data_bytes);
    }
    do {
        const uint64_t present = decoder->source->size - part->data_offset;
        decoder->position =
            frames_in(part, present < part->data_bytes ? present : part->data_bytes);
    } while (next_part(decoder));
    const int64_t count = decoder->earlier_frames + (int64_t)decoder->position;
    rewind_frames(&decoder->base);
    return count;
}

Decoder* wav_decoder_open(Source* source, const WavLayout* layout, Metadata* metadata) {
    static const DecoderCalls calls = {read_frames, rewind_frames, release};
    const int channels = (int)layout->channel_count;
    SF_INFO header_info;
    SNDFILE* header = metadata ? source_open_sndfile(source, 0, source->size, &header_info) : NULL;
    if (header) {
        if (header_info.channels == channels) {
            metadata_read(metadata, header, channels);
        }
        sf_close(header);
    }
    WavDecoder* decoder = allocate(1, sizeof *decoder);
    *decoder = (WavDecoder){.source = source, .first = *layout, .part = *layout};
    decoder->collector = source->pipe >= 0 ? metadata : NULL;
    Decoder* base = &decoder->base;
    base->calls = &calls;
    base->codec = "pcm";
    base->speakers = speakers_of_mask(layout->speaker_mask, channels);
    base->info = (SF_INFO){
        .samplerate = rate_of(layout),
        .channels = channels,
        .format = (layout->is_extensible ? SF_FORMAT_WAVEX : SF_FORMAT_WAV) | encoding_of(layout),
    };
    base->info.frames = count_frames(decoder);
    if (layout->is_right_justified) {
        failure_set(&base->remark, "its 24-bit samples lie low in 32-bit slots, and were read so");
    }
    return base;
}
