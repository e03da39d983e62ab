// Stores one cleaned track: through libsndfile as the output itself, or through ffmpeg for a
// container. The result is a draft, which can be read back and made again.
#ifndef KALM_RENDER_ENCODER_H
#define KALM_RENDER_ENCODER_H

#include "audio/writer.h"
#include "base/files.h"
#include "ffmpeg/command.h"
#include "job/options.h"

typedef struct {
    Target* target;
    const Reader* model;
    FormatRequest request;
    const Container* container; // NULL when libsndfile writes the output
    Codec codec;                // with a container
    bool is_lossy;
    unsigned integer_bits; // 0 when it takes floats
    double bit_rate_bps;   // 0 leaves it to the codec
    size_t skipped_frames;
    int draft;                 // the scratch file of a track for a container, else 0
    DescriptorPath draft_path; // once it is finished
    Target pipe;               // to ffmpeg
    Command command;
    Writer* writer;
    Media* media;    // of a finished draft for a container
    double origin_s; // the time in it at which the track starts
} Encoder;

// Chooses the codec and its bit rate for the track that the reader is at. `request` names any
// container. Must be released on failure too. Messages name the file.
bool encoder_init(Encoder* encoder, const Options* options, FormatRequest request, Target* target,
                  Reader* model, size_t track, Warnings* warnings, Failure* failure);

// Accepts a zeroed encoder.
void encoder_release(Encoder* encoder);

// A draft may be started again once it is finished.
bool encoder_start(Encoder* encoder, Failure* failure);
bool encoder_write(Encoder* encoder, const double* samples, size_t frame_count, Failure* failure);
bool encoder_finish(Encoder* encoder, Warnings* warnings, Failure* failure);

Reader* encoder_read_draft(const Encoder* encoder, Failure* failure);

#endif
