// Stores one cleaned track: through libsndfile as the output itself, or through ffmpeg for a
// container. What has to be examined, and perhaps made again, is first a draft in a scratch file.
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
    const Codec* codec;         // with a container
    bool is_lossy;
    unsigned integer_bits; // 0 when it takes floats
    bool has_steady_rate;
    double wanted_bps; // 0 leaves it to the codec
    double asked_bps;  // what the codec is told, which a trial may correct
    bool spends_freely;
    size_t skipped_frames;
    Target draft; // has no name when there is none
    DescriptorPath draft_path;
    Target pipe; // to ffmpeg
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

// These look at a finished lossy draft. The bit rate is 0 when it cannot be told.
Reader* encoder_read_draft(const Encoder* encoder, Failure* failure);
double encoder_draft_bit_rate_bps(const Encoder* encoder);

// Starts again from the wanted bit rate, in a mode that spends bits on what cannot be heard too.
// False if the codec has no such mode, or is in it already.
bool encoder_spend_freely(Encoder* encoder);

// Copies a draft to the target, unless it waits to go into a container.
bool encoder_deliver(Encoder* encoder, Failure* failure);

#endif
