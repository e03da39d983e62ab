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
#if defined(KALM_EXPORT_API) && defined(_WIN32)
#define KALM_API __declspec(dllexport)
#elif defined(KALM_EXPORT_API)
#define KALM_API __attribute__((visibility("default")))
#else
#define KALM_API
#endif

#define KALM_MIN_RATE_HZ 8000
#define KALM_MAX_RATE_HZ 192000
#define KALM_MAX_CHANNELS 2
#define KALM_MAX_MICROPHONES 8
#define KALM_MAX_PROFILE_BYTES 16384

typedef enum {
    KALM_OK = 0,
    KALM_ERROR_RATE = 1,            // outside KALM_MIN_RATE_HZ to KALM_MAX_RATE_HZ
    KALM_ERROR_CHANNELS = 2,        // neither 1 nor 2
    KALM_ERROR_MEMORY = 3,          // an allocation failed
    KALM_ERROR_PROFILE_DAMAGED = 4, // not a noise profile, or a corrupt one
    KALM_ERROR_PROFILE_NEWER = 5,   // written in a later format version
    KALM_ERROR_MODEL = 6,           // an order, variance or horizon is out of range
    KALM_ERROR_MODELS_ALIKE = 7,    // two models share a pole, so no filter can tell them apart
    KALM_ERROR_MICROPHONES = 8,     // outside 2 to KALM_MAX_MICROPHONES
} KalmStatus;

// A constant English sentence for a status.
KALM_API const char* kalm_status_message(KalmStatus status);

// ---------------------------------------------------------------------------------------------
// The denoiser

typedef struct Kalm Kalm;

// Switches are on above 0. Choices round to the nearest value.
typedef enum {
    KALM_REDUCTION_DB = 0,   // most attenuation, 0 to 60; 0 takes out no noise
    KALM_TUNING_PERCENT = 1, // depth of the J1/J2 gain tuning, 0 to 100
    KALM_LOW_LATENCY = 2,    // switch: at most 10 ms of delay instead of 32 ms
    KALM_LISTEN = 3,         // switch: output only what is being removed
    KALM_ENABLED = 4,        // switch: off crossfades to the input, equally delayed
    KALM_NOISE_TYPE = 5,     // a KalmNoiseType
    KALM_ESTIMATOR = 6,      // a KalmEstimator
    KALM_LEARN = 7, // switch: while on, the input's quiet stretches are measured as the noise
    KALM_HOLD_PROFILE = 8,      // switch: keep to the profile; off, the tracker carries on from it
    KALM_CLEAR_PROFILE = 9,     // switch: turning it on forgets the profile
    KALM_DEREVERB_PERCENT = 10, // how much of the room is taken out, 0 to 100
    KALM_BLEED = 11,            // switch: take each of two microphones' talker out of the other
    KALM_KEEP_MUSIC = 12,       // switch: while music plays, take out only steady noise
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
    KALM_ESTIMATOR_LOOK_AHEAD = 2, // Learned with 64 ms of delay; as Learned at low latency
} KalmEstimator;

typedef enum {
    KALM_METER_SPEECH_PERCENT = 0, // probability that someone speaks, 0 to 100
    KALM_METER_NOISE_DBFS = 1,     // RMS level of the noise estimate, -120 to 0
    KALM_METER_REDUCTION_DB = 2,   // input level over output level, 0 to 60
    KALM_METER_HAS_PROFILE = 3,    // 1 while a noise profile is stored, else 0
    KALM_METER_MUSIC_PERCENT = 4,  // probability that music plays, 0 to 100; 0 with Statistical
} KalmMeter;

// Creates a denoiser with default controls, ready to process. Two channels share one decision
// while they carry the same sound, and else are cleaned each on its own.
// On failure *kalm is NULL. Any number of threads may create and free handles at once.
// If memory runs out inside FFTW, while it plans the transforms, FFTW aborts the process.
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

// Band n is centred on KALM_SPECTRUM_LOWEST_HZ * 2^(n / KALM_SPECTRUM_BANDS_PER_OCTAVE).
#define KALM_SPECTRUM_BAND_COUNT 108
#define KALM_SPECTRUM_BANDS_PER_OCTAVE 12
#define KALM_SPECTRUM_LOWEST_HZ 40.0F
#define KALM_SPECTRUM_FLOOR_DB (-160.0F)

// Power densities in dB, where 0 is a full-scale RMS level in each hertz. A band that has nothing
// to show, such as one above half the rate, reads KALM_SPECTRUM_FLOOR_DB.
typedef struct {
    float input_db[KALM_SPECTRUM_BAND_COUNT];
    float output_db[KALM_SPECTRUM_BAND_COUNT]; // cleaned with the present reduction and bypass
    float noise_db[KALM_SPECTRUM_BAND_COUNT];  // the tracker's estimate
    float profile_db[KALM_SPECTRUM_BAND_COUNT];
} KalmSpectrum;

// The last 32 ms, not smoothed: the mean of linked channels, or the louder of two that are not.
// It costs nothing until it is called. Real-time.
KALM_API void kalm_spectrum(const Kalm* kalm, KalmSpectrum* spectrum);

#define KALM_MAX_TONES 16

// A steady tone, or a family of harmonics such as mains hum.
typedef struct {
    float frequency_hz; // of a family, the fundamental
    float level_dbfs;   // RMS, of all its harmonics
    unsigned harmonic_count;
} KalmTone;

// Writes up to `capacity` of the tones that are being cancelled, and returns how many. Real-time.
KALM_API size_t kalm_tones(const Kalm* kalm, KalmTone* tones, size_t capacity);

// Writes the noise profile in a versioned form that holds at any rate, channel count and byte
// order. Returns its size, or 0 when there is no profile. One other thread may call this while
// kalm_process runs, and never holds it up.
KALM_API size_t kalm_save_profile(Kalm* kalm, uint8_t bytes[KALM_MAX_PROFILE_BYTES]);

// Replaces the noise profile; a size of 0 clears it. On failure nothing changes. Not to be called
// while kalm_process runs. Real-time.
KALM_API KalmStatus kalm_load_profile(Kalm* kalm, const uint8_t* bytes, size_t size);

// ---------------------------------------------------------------------------------------------
// Bleed among up to eight microphones: what KALM_BLEED does for two, without the denoiser

typedef struct KalmBleed KalmBleed;

// Each channel is one person's microphone, and loses what can be predicted from the others. These
// keep the contracts of their namesakes above. The latency is 32 ms.
KALM_API KalmStatus kalm_bleed_new(double rate_hz, unsigned microphone_count, KalmBleed** bleed);
KALM_API void kalm_bleed_free(KalmBleed* bleed);
KALM_API void kalm_bleed_reset(KalmBleed* bleed);
KALM_API void kalm_bleed_process(KalmBleed* bleed, const float* const* inputs,
                                 float* const* outputs, size_t frame_count);
KALM_API uint32_t kalm_bleed_latency_frames(const KalmBleed* bleed);

// ---------------------------------------------------------------------------------------------
// Kalm Classic: published Kalman enhancers, one channel

typedef struct KalmClassic KalmClassic;

typedef enum {
    KALM_METHOD_ROY_PALIWAL = 0,       // Roy and Paliwal 2021
    KALM_METHOD_SUBBAND = 1,           // Wu and Chen 1998
    KALM_METHOD_NON_ITERATIVE = 2,     // Roy 2016, section 2.4
    KALM_METHOD_ITERATIVE = 3,         // Roy 2016, section 2.5
    KALM_METHOD_SUBBAND_ITERATIVE = 4, // Roy 2016, chapter 3
    KALM_METHOD_SMOOTHER = 5,          // Doblinger
    KALM_METHOD_FIR = 6,               // Kim, Kwon and Kwon
} KalmMethod;

// Switches are on above 0. Choices, orders and counts round to the nearest value. A sample is one
// at the method's own rate: 16 kHz in Roy's thesis, 8 kHz in the rest.
typedef enum {
    KALM_CLASSIC_METHOD = 0,       // a KalmMethod
    KALM_CLASSIC_REDUCTION_DB = 1, // as KALM_REDUCTION_DB, but 0 to 40
    KALM_CLASSIC_LISTEN = 2,       // as KALM_LISTEN
    KALM_CLASSIC_ENABLED = 3,      // as KALM_ENABLED

    KALM_CLASSIC_RP_TUNING = 4,          // a KalmGainTuning
    KALM_CLASSIC_RP_SPEECH_ORDER = 5,    // 8 to 32
    KALM_CLASSIC_RP_WHITENING_ORDER = 6, // 0 to 40; 0 does not whiten
    KALM_CLASSIC_RP_RECTIFY_NOISE = 7,   // switch: the noise estimate is |IDFT|, as printed

    KALM_CLASSIC_SUBBAND_BANDS = 8,          // the nearest of 1, 2, 4 and 8
    KALM_CLASSIC_SUBBAND_ORDER = 9,          // of the speech in a band, 0 to 4
    KALM_CLASSIC_SUBBAND_NOISE = 10,         // a KalmSubbandNoise
    KALM_CLASSIC_SUBBAND_BETA_PERCENT = 11,  // forgetting factor, 83 to 99
    KALM_CLASSIC_SUBBAND_ALPHA_PERCENT = 12, // weight in the measurement difference, 60 to 100

    KALM_CLASSIC_THESIS_ORDER = 13,          // 4 to 20
    KALM_CLASSIC_THESIS_DERIVATIVE = 14,     // order of the noise estimator's template, 0 to 4
    KALM_CLASSIC_THESIS_PASSES = 15,         // of the iterative method, 1 to 5
    KALM_CLASSIC_THESIS_SUBBAND_PASSES = 16, // of the subband iterative method, 1 to 5

    KALM_CLASSIC_SMOOTHER_ESTIMATOR = 17,     // a KalmSmootherEstimator
    KALM_CLASSIC_SMOOTHER_SPEECH_ORDER = 18,  // 4 to 20
    KALM_CLASSIC_SMOOTHER_NOISE_ORDER = 19,   // 0 to 4; 0 is white
    KALM_CLASSIC_SMOOTHER_LAG_SAMPLES = 20,   // 0 to 60
    KALM_CLASSIC_SMOOTHER_BLOCK_SAMPLES = 21, // the estimator's memory, 100 to 500

    KALM_CLASSIC_FIR_HORIZON_SAMPLES = 22, // 0 to 40; raised to the sum of the orders, less 1
    KALM_CLASSIC_FIR_SPEECH_ORDER = 23,    // 2 to 10
    KALM_CLASSIC_FIR_NOISE_ORDER = 24,     // 0 to 8
    KALM_CLASSIC_FIR_SPEECH_DRIVE_DB = 25, // speech's driving variance over r, -10 to 30
    KALM_CLASSIC_FIR_NOISE_DRIVE_DB = 26,  // noise's driving variance over r, -9 to 15
    KALM_CLASSIC_FIR_ESTIMATE_DRIVES = 27, // switch: measure those two instead
} KalmClassicControl;

typedef enum {
    KALM_GAIN_TUNING_BOTH = 0,        // J2 in pauses, J1 in speech
    KALM_GAIN_TUNING_NONE = 1,        // the plain Kalman gain
    KALM_GAIN_TUNING_ROBUSTNESS = 2,  // K (1 - J2)
    KALM_GAIN_TUNING_SENSITIVITY = 3, // K - J1
} KalmGainTuning;

// Coloured noise has the speech's order, and at least 1.
typedef enum {
    KALM_SUBBAND_NOISE_WHITE = 0,
    KALM_SUBBAND_NOISE_STATE_AUGMENTATION = 1,
    KALM_SUBBAND_NOISE_MEASUREMENT_DIFFERENCE = 2,
} KalmSubbandNoise;

typedef enum {
    KALM_SMOOTHER_LEVINSON = 0,
    KALM_SMOOTHER_LATTICE = 1,
} KalmSmootherEstimator;

// These keep the contracts of their namesakes above. The default controls are the papers'. A new
// method or parameter is started beside the old one, and heard 0.4 s later at most. The
// latency depends on the rate alone.
KALM_API KalmStatus kalm_classic_new(double rate_hz, KalmClassic** classic);
KALM_API void kalm_classic_free(KalmClassic* classic);
KALM_API void kalm_classic_reset(KalmClassic* classic);
KALM_API void kalm_classic_set(KalmClassic* classic, KalmClassicControl control, float value);
KALM_API float kalm_classic_get(const KalmClassic* classic, KalmClassicControl control);
KALM_API void kalm_classic_process(KalmClassic* classic, const float* input, float* output,
                                   size_t frame_count);
KALM_API uint32_t kalm_classic_latency_frames(const KalmClassic* classic);

// ---------------------------------------------------------------------------------------------
// Separation of two sources with known models, by Kim, Kwon and Kwon's receding-horizon FIR filter

#define KALM_MAX_AR_ORDER 32
#define KALM_MAX_HORIZON_SAMPLES 128

// The source s(n) = coefficients[0] s(n-1) + ... + coefficients[order-1] s(n-order) + w(n).
typedef struct {
    unsigned order;
    double coefficients[KALM_MAX_AR_ORDER];
    double drive_variance; // of the white noise w; may be 0
} KalmArModel;

typedef struct KalmSeparator KalmSeparator;

// Designs the best unbiased filters for the sum of both sources and white noise, whose variance
// must be above 0. They see the present sample and horizon_samples before it, which must be at
// least the sum of the orders, less 1. On failure *separator is NULL.
KALM_API KalmStatus kalm_separator_new(const KalmArModel* first, const KalmArModel* second,
                                       double white_variance, unsigned horizon_samples,
                                       KalmSeparator** separator);

// Accepts NULL.
KALM_API void kalm_separator_free(KalmSeparator* separator);

// Forgets all audio. Real-time.
KALM_API void kalm_separator_reset(KalmSeparator* separator);

// Estimates both sources, with no delay; they are valid once the horizon has filled. The mixture
// may be either output's buffer. NaN and Inf count as silence. Real-time.
KALM_API void kalm_separator_process(KalmSeparator* separator, const float* mixture, float* first,
                                     float* second, size_t frame_count);

#ifdef __cplusplus
}
#endif

#endif
