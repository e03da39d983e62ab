// Kalm: a real-time speech denoiser. This is the library's whole public interface.
//
// One handle belongs to one thread at a time, except where a function says otherwise.
// Functions marked "real-time" never allocate, lock, log, block or make a system call.
#ifndef KALM_H
#define KALM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Defined only while the shared library is built, so that plugins export none of this.
#ifdef KALM_EXPORT_API
#define KALM_API __attribute__((visibility("default")))
#else
#define KALM_API
#endif

#define KALM_MIN_RATE_HZ 8000
#define KALM_MAX_RATE_HZ 192000
#define KALM_MAX_CHANNELS 2
#define KALM_MAX_PROFILE_BYTES 16384

typedef enum {
    KALM_OK = 0,
    KALM_ERROR_RATE = 1,            // outside KALM_MIN_RATE_HZ to KALM_MAX_RATE_HZ
    KALM_ERROR_CHANNELS = 2,        // neither 1 nor 2
    KALM_ERROR_MEMORY = 3,          // an allocation failed
    KALM_ERROR_PROFILE_DAMAGED = 4, // not a noise profile, or a corrupt one
    KALM_ERROR_PROFILE_NEWER = 5,   // written in a later format version
} KalmStatus;

// A constant English sentence for a status.
KALM_API const char* kalm_status_message(KalmStatus status);

// ---------------------------------------------------------------------------------------------
// The denoiser

typedef struct Kalm Kalm;

// Switches are on above 0. Choices round to the nearest value.
typedef enum {
    KALM_REDUCTION_DB = 0,   // most attenuation, 0 to 40; 0 returns the input, delayed
    KALM_TUNING_PERCENT = 1, // depth of the J1/J2 gain tuning, 0 to 100
    KALM_LOW_LATENCY = 2,    // switch: at most 10 ms of delay instead of 32 ms
    KALM_LISTEN = 3,         // switch: output only what is being removed
    KALM_ENABLED = 4,        // switch: off crossfades to the input, equally delayed
    KALM_NOISE_TYPE = 5,     // a KalmNoiseType
    KALM_ESTIMATOR = 6,      // a KalmEstimator
    KALM_LEARN = 7,          // switch: while on, the input is measured as the noise profile
    KALM_HOLD_PROFILE = 8,   // switch: keep to the profile; off, the tracker carries on from it
    KALM_CLEAR_PROFILE = 9,  // switch: turning it on forgets the profile
} KalmControl;

typedef enum {
    KALM_NOISE_ANY = 0,
    KALM_NOISE_HISS = 1,
    KALM_NOISE_FAN = 2,
    KALM_NOISE_HUM = 3,
    KALM_NOISE_CAR = 4,
    KALM_NOISE_STREET = 5,
    KALM_NOISE_TRAIN = 6,
    KALM_NOISE_BABBLE = 7,
    KALM_NOISE_FACTORY = 8,
    KALM_NOISE_COCKPIT = 9,
    KALM_NOISE_KEYBOARD = 10,
    KALM_NOISE_HOUSEHOLD = 11,
} KalmNoiseType;

typedef enum {
    KALM_ESTIMATOR_STATISTICAL = 0,
    KALM_ESTIMATOR_LEARNED = 1,
} KalmEstimator;

typedef enum {
    KALM_METER_SPEECH_PERCENT = 0, // probability that someone speaks, 0 to 100
    KALM_METER_NOISE_DBFS = 1,     // RMS level of the noise estimate, -120 to 0
    KALM_METER_REDUCTION_DB = 2,   // input level over output level, 0 to 40
    KALM_METER_HAS_PROFILE = 3,    // 1 while a noise profile is stored, else 0
} KalmMeter;

// Creates a denoiser with default controls, ready to process. Two channels share one decision.
// On failure *kalm is NULL. Any number of threads may create and free handles at once.
KALM_API KalmStatus kalm_new(double rate_hz, unsigned channel_count, Kalm** kalm);

// Accepts NULL.
KALM_API void kalm_free(Kalm* kalm);

// Forgets all audio, and keeps the controls and the noise profile. Real-time.
KALM_API void kalm_reset(Kalm* kalm);

// Moves a control without a click; before the first frame after kalm_new or kalm_reset, at once.
// A value out of range is clamped. NaN and unknown controls are ignored. Real-time.
KALM_API void kalm_set(Kalm* kalm, KalmControl control, float value);

// The value that a control was last set to, after clamping, or its default; 0 for an unknown
// control. Real-time.
KALM_API float kalm_get(const Kalm* kalm, KalmControl control);

// Cleans frame_count frames, one buffer a channel. Any input may be any output's buffer, and
// frame_count may be 0. The output does not depend on how a stream is cut into calls. NaN and Inf
// count as silence. The caller's floating-point mode is left as it was. Real-time.
KALM_API void kalm_process(Kalm* kalm, const float* const* inputs, float* const* outputs,
                           size_t frame_count);

// The exact delay from input to output with the present controls. Real-time.
KALM_API uint32_t kalm_latency_frames(const Kalm* kalm);

// A meter's reading after the last processed frame. Real-time.
KALM_API float kalm_meter(const Kalm* kalm, KalmMeter meter);

// Writes the noise profile in a versioned form that holds at any rate, channel count and byte
// order. Returns its size, or 0 when there is no profile. One other thread may call this while
// kalm_process runs, and never holds it up.
KALM_API size_t kalm_save_profile(Kalm* kalm, uint8_t bytes[KALM_MAX_PROFILE_BYTES]);

// Replaces the noise profile; a size of 0 clears it. On failure nothing changes. Not to be called
// while kalm_process runs.
KALM_API KalmStatus kalm_load_profile(Kalm* kalm, const uint8_t* bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
