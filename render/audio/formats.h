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
    const char* limits;
} FileType;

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

// Bits of the integers that an encoding takes, or 0 when it takes floats.
unsigned format_integer_bits(int format);

// Bytes that an uncompressed sample takes, else 0.
unsigned format_sample_bytes(int format);

// ffmpeg's name for the codec of a lossy format, else NULL.
const char* format_lossy_codec(int format);

// The type of a TagFile in this format, or NULL.
const char* format_tag_type(int format);

// MPEG audio of any layer, in any type.
bool format_is_mpeg(int format);

// WAV, extensible WAV or RF64.
bool format_is_wav(int format);

#endif
