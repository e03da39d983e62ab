// Reads any audio file or pipe as interleaved doubles, full scale at 1, in constant memory.
// Surround channels come in WAV's order.
#ifndef KALM_RENDER_READER_H
#define KALM_RENDER_READER_H

#include "audio/decoder.h"

enum {
    MAX_CHANNELS = 1024,
};

typedef struct {
    const char* name; // the path, or "standard input"
    SF_INFO info;     // `frames` is -1 when only reading can tell, and counts an MP3's padding too
    Metadata metadata;
    size_t track_count;
    Decoder* decoder;
    Source source;
    int64_t position; // frames read
    // The rest is the reader's own.
    const char* path; // NULL unless the source is a named file
    Media* media;     // NULL until it is needed
    bool uses_ffmpeg;
    size_t track;
    uint64_t non_finite_count;
    bool has_ended;
} Reader;

// The content decides the type, not the extension. Messages name the file.
Reader* reader_open(const char* path, Failure* failure);

// The same, at another audio track than the first. It counts from 0, and the caller is to compare
// it with track_count.
Reader* reader_open_track(const char* path, size_t track, Failure* failure);

// Accepts NULL.
void reader_close(Reader* reader);

// Goes to the start of another track. After a failure, the reader can only be closed.
bool reader_select_track(Reader* reader, size_t track, Failure* failure);

// What ffprobe tells of the whole file. Call before reader_commit, as it needs all of a pipe.
const Media* reader_media(Reader* reader, Failure* failure);

// What it tells of a track, or NULL unless ffmpeg does the decoding.
const Stream* reader_stream(const Reader* reader, size_t track);

// For a lossy codec; 0 when it is unknown. May look through the whole file.
double reader_bit_rate_bps(const Reader* reader);

// Short at the end and on error. NaN and Inf become 0.
size_t reader_read(Reader* reader, double* samples, size_t frame_count);

// Goes back to the first frame.
bool reader_rewind(Reader* reader, Failure* failure);

// Promises that there will be no more rewinding, so that a pipe need not be kept.
void reader_commit(Reader* reader);

// Call after reading. Fails when an error cut the reading short; warns of a damaged file.
bool reader_verdict(Reader* reader, Warnings* warnings, Failure* failure);

typedef enum {
    CONTENT_OTHER,
    CONTENT_SOUND,
    CONTENT_FILM,
} Content;

// What a file holds, whatever its name. For CONTENT_OTHER, `failure` says why.
Content reader_content(const char* path, Failure* failure);

#endif
