// What the Python package calls beside kalm.h: the denoiser and dsp/offline over NumPy's arrays.
// kalm/_library.py declares the same.
#ifndef KALM_PYTHON_ARRAYS_H
#define KALM_PYTHON_ARRAYS_H

#include "offline/recording.h"

// Integers span the full scale. They are rounded and clipped on their way back.
typedef enum {
    SAMPLE_FLOAT32,
    SAMPLE_FLOAT64,
    SAMPLE_INT16,
    SAMPLE_INT32,
} SampleType;

// Cleans a block in place. Here and below, arrays hold interleaved frames.
// The counts are of the one type that ctypes passes without a conversion.
KALM_API void arrays_process(Kalm* kalm, int channel_count, SampleType type, void* samples,
                             int frame_count);

typedef struct ArraysJob ArraysJob;

// The input must outlive the job. The rest is as in OfflineRequest. On failure *job is NULL.
KALM_API KalmStatus arrays_job_new(const void* input, SampleType type, size_t frame_count,
                                   size_t channel_count, size_t rate_hz, OfflineMusic music,
                                   const OfflineSetting* settings, size_t setting_count,
                                   const uint8_t* profile, size_t profile_size, ArraysJob** job);
KALM_API void arrays_job_free(ArraysJob* job);

// Carries on until the output is filled up to `end_frame` at least. It is shaped and typed as the
// input, or is NULL.
KALM_API KalmStatus arrays_job_run(ArraysJob* job, void* output, size_t end_frame);

KALM_API OfflineSummary arrays_job_summary(ArraysJob* job);

#endif
