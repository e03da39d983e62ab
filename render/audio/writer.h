// Writes interleaved doubles, full scale at 1, in the likeness of an input. Surround channels
// are given in WAV's order.
#ifndef KALM_RENDER_WRITER_H
#define KALM_RENDER_WRITER_H

#include "audio/formats.h"
#include "audio/reader.h"
#include "audio/target.h"

typedef struct Writer Writer;

// Takes the rate, channels, depth, speakers and metadata from `model`. It and the target must
// outlive the writer. A lossy codec aims at the bit rate, unless that is 0. Messages name the file.
Writer* writer_open(Target* target, FormatRequest request, double bit_rate_bps, const Reader* model,
                    Failure* failure);

// Accepts NULL.
void writer_close(Writer* writer);

// Integers are rounded to the nearest and clipped.
bool writer_write(Writer* writer, const double* samples, size_t frame_count, Failure* failure);

// Completes the file, and warns of clipping and of metadata that its type cannot hold.
bool writer_finish(Writer* writer, Warnings* warnings, Failure* failure);

uint64_t writer_clipped_samples(const Writer* writer);

#endif
