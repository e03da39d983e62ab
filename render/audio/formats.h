// The file types and sample encodings that can be written, and the choice among them.
#ifndef KALM_RENDER_FORMATS_H
#define KALM_RENDER_FORMATS_H

#include "ffmpeg/containers.h"

#include <sndfile.h>

// SF_FORMAT_MPEG and SF_FORMAT_MPEG_LAYER_III, which libsndfile lacks before 1.1.
enum {
    MP3_TYPE = 0x230000,
    MP3_CODEC = 0x82,
    MP1_CODEC = 0x80,
};

typedef struct {
    const char* name;
    const char* extensions; // space-separated; the first is the usual one
    int type;               // libsndfile's
    int codec;              // the only encoding of a lossy type, else 0
    const char* codec_name; // ffmpeg's, or "pcm"
    const char* tag_type;   // of a TagFile
    int most_channels;      // or 0
    const char* rates_hz;   // or NULL for any
    const char* limits;     // those two in words
} FileType;

typedef struct {
    const char* name; // NULL for those that are only ever carried over from the input
    int encoding;
    unsigned integer_bits; // 0 when it takes floats
    unsigned sample_bytes; // 0 when it is compressed
    unsigned wav_tag;
    int next_best;
} Encoding;

// What --format asks for. Any part may be left open, and a type excludes a container.
typedef struct {
    const FileType* type;
    const Container* container;
    int encoding;
    bool is_bare; // only an encoder will read it, so it needs no tags
} FormatRequest;

// Reads TYPE, ENCODING or TYPE:ENCODING.
bool format_parse(const char* text, FormatRequest* request, Failure* failure);

// The type that a path's extension names, or NULL.
const FileType* format_of_path(const char* path);

// The libsndfile format for writing the input's audio to `path`. A stream needs no extension.
bool format_choose(FormatRequest request, const char* path, bool is_stream, const SF_INFO* input,
                   int* format, Failure* failure);

// The parts of a libsndfile format. Those that cannot be written have no name.
const FileType* format_type(int format);
const Encoding* format_encoding(int format);

// The plain encoding that holds samples of this many bits.
int format_of_depth(unsigned bits, bool is_float);

// MPEG audio of any layer, in any type.
bool format_is_mpeg(int format);

// WAV or RF64.
bool format_is_wav(int format);

#endif
