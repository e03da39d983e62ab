// The ways of turning an input's bytes into frames. The reader chooses one.
#ifndef KALM_RENDER_DECODER_H
#define KALM_RENDER_DECODER_H

#include "audio/metadata.h"
#include "audio/window.h"
#include "ffmpeg/media.h"

typedef struct Decoder Decoder;

// Each decoder's state starts with this.
struct Decoder {
    // Interleaved and in the file's order, full scale at 1. Short at the end and on error.
    size_t (*read)(Decoder* decoder, double* samples, size_t frame_count);
    void (*rewind)(Decoder* decoder);
    void (*release)(Decoder* decoder); // all but its own memory; may be NULL
    SF_INFO info;                      // as for a Reader
    Speakers speakers;
    const char* codec;   // ffmpeg's name, or "pcm" for any other that libsndfile reads
    double bit_rate_bps; // of MP3, Vorbis and Opus, unless ffmpeg decodes them
    bool is_cut_short;
    Failure remark;  // for a warning, or empty
    Failure failure; // what ended the reading early, or empty
};

// The source and the media must outlive the decoder. One that is returned with a failure has
// understood the file and refuses it; NULL leaves it to another decoder.
Decoder* wav_decoder_open(Source* source, const WavLayout* layout, Metadata* metadata);
Decoder* sndfile_decoder_open(Source* source, const char* path, Metadata* metadata,
                              Failure* failure);
Decoder* ffmpeg_decoder_open(const Media* media, size_t track, Metadata* metadata,
                             Failure* failure);

// For the MPEG audio from an offset on, of at most this size.
Decoder* mpeg_decoder_open(Source* source, uint64_t start, uint64_t size_bytes);

// Refuses recordings that were joined end to end, unless the next one is like the first.
static inline bool decoder_check_join(Decoder* decoder, int rate_hz, int channel_count,
                                      int64_t frames_before) {
    const SF_INFO* info = &decoder->info;
    return (rate_hz == info->samplerate && channel_count == info->channels) ||
           FAIL(&decoder->failure,
                "changes from %d-channel audio at %d Hz to %d-channel at %d Hz after %.2f s; "
                "clean the recordings before joining them, or convert it with: ffmpeg -i FILE "
                "converted.wav",
                info->channels, info->samplerate, channel_count, rate_hz,
                (double)frames_before / info->samplerate);
}

#endif
