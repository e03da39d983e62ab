// The timed loops, in C so that no interpreter runs between callbacks. All times are CPU time of
// the calling thread, which leaves out the time that other programs take.
#ifndef KALM_BENCH_TIMING_H
#define KALM_BENCH_TIMING_H

#include "engine.h"

// Plays frame_count frames of each channel through every engine in turn, block by block, as a host
// plays its tracks. Returns the seconds that it took, or a negative number if an engine failed.
// Unless it is NULL, callback_seconds gets the time of each whole block.
ENGINE_API double timing_play(BenchEngine* const* engines, size_t engine_count, const float* input,
                              float* output, size_t frame_count, size_t block_frames,
                              double* callback_seconds);

// The least time between two readings of the clock, which each callback's time includes.
ENGINE_API double timing_clock_seconds(void);

// Bytes that the process has allocated and not freed, or 0 where the C library does not tell.
ENGINE_API size_t timing_heap_bytes(void);

#endif
