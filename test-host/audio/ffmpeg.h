// Decodes what libsndfile cannot, through the ffmpeg program. No shell is involved.
#ifndef KALM_RENDER_FFMPEG_H
#define KALM_RENDER_FFMPEG_H

#include "core/failure.h"

#include <sys/types.h>

typedef struct {
    pid_t process;     // 0 when none runs
    int messages;      // scratch file with its standard error
    unsigned bits;     // depth of the stored audio; 16 for a lossy one
    double duration_s; // an estimate, or 0
} Ffmpeg;

typedef enum {
    FFMPEG_CLEAN,
    FFMPEG_COMPLAINED, // it decoded what it could
    FFMPEG_FAILED,
} FfmpegOutcome;

// Starts on the first audio stream of a file: the one at `path`, or without a path the open
// `file`. Returns a pipe that carries a float WAV, or -1.
int ffmpeg_start(Ffmpeg* ffmpeg, const char* path, int file, Failure* failure);

// Waits for the end of the process, whose pipe has ended. Unless clean, gives its first message.
FfmpegOutcome ffmpeg_finish(Ffmpeg* ffmpeg, Failure* message);

// Ends the process, if it still runs.
void ffmpeg_stop(Ffmpeg* ffmpeg);

#endif
