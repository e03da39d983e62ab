// The ports of the mono and stereo denoisers. Symbols, names, order and ranges are promises.
#include "catalogue.h"
#include "denoiser_engine.h"

static const ScalePoint noise_types[] = {
    {KALM_NOISE_ANY, "Any"},
    {KALM_NOISE_HISS, "Hiss"},
    {KALM_NOISE_FAN, "Fan and air conditioning"},
    {KALM_NOISE_HUM, "Mains hum"},
    {KALM_NOISE_CAR, "Car"},
    {KALM_NOISE_STREET, "Street"},
    {KALM_NOISE_TRAIN, "Train"},
    {KALM_NOISE_BABBLE, "Babble"},
    {KALM_NOISE_FACTORY, "Factory"},
    {KALM_NOISE_COCKPIT, "Cockpit"},
    {KALM_NOISE_KEYBOARD, "Keyboard"},
    {KALM_NOISE_HOUSEHOLD, "Household"},
    {0, NULL},
};

static const ScalePoint estimators[] = {
    {KALM_ESTIMATOR_STATISTICAL, "Statistical"},
    {KALM_ESTIMATOR_LEARNED, "Learned"},
    {KALM_ESTIMATOR_LOOK_AHEAD, "Look-ahead"},
    {0, NULL},
};

static const Port controls[] = {
    {
        .symbol = "reduction",
        .name = "Reduction",
        .comment = "The most that noise is turned down. 0 leaves the noise as it is.",
        .id = KALM_REDUCTION_DB,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_DB,
        .maximum = 60,
    },
    {
        .symbol = "tuning",
        .name = "Gain tuning",
        .comment = "Higher removes more noise in pauses and between harmonics. Lower keeps more of "
                   "a soft voice.",
        .id = KALM_TUNING_PERCENT,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_PERCENT,
        .maximum = 100,
    },
    {
        .symbol = "low_latency",
        .name = "Low latency",
        .comment =
            "Delays the sound by at most 10 ms instead of 32 or 64 ms, at a small cost in quality.",
        .id = KALM_LOW_LATENCY,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
    {
        .symbol = "listen",
        .name = "Listen to noise",
        .comment = "Plays only what is being removed. If you hear words, lower the reduction.",
        .id = KALM_LISTEN,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
    {
        .symbol = "enabled",
        .name = "Enabled",
        .comment = "Off fades to the untreated sound, with the same delay.",
        .id = KALM_ENABLED,
        .kind = PORT_ENABLED,
        .maximum = 1,
    },
    {
        .symbol = "noise_type",
        .name = "Noise type",
        .comment = "Adapts the noise tracker and the speech model to a kind of noise.",
        .id = KALM_NOISE_TYPE,
        .kind = PORT_CHOICE,
        .maximum = KALM_NOISE_HOUSEHOLD,
        .choices = noise_types,
    },
    {
        .symbol = "estimator",
        .name = "Estimator",
        .comment = "Learned follows noise that changes quickly. Look-ahead is cleaner still, with "
                   "64 ms of delay. Statistical suits music and other sounds that are not speech.",
        .id = KALM_ESTIMATOR,
        .kind = PORT_CHOICE,
        .maximum = KALM_ESTIMATOR_LOOK_AHEAD,
        .choices = estimators,
    },
    {
        .symbol = "learn",
        .name = "Learn noise",
        .comment = "Turn on while only noise plays, then off. What was heard becomes the noise "
                   "profile, which is saved with the session.",
        .id = KALM_LEARN,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
    {
        .symbol = "hold_profile",
        .name = "Hold profile",
        .comment = "On keeps to the noise profile. Off starts from it and follows the noise.",
        .id = KALM_HOLD_PROFILE,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
    {
        .symbol = "clear_profile",
        .name = "Clear profile",
        .comment = "Forgets the noise profile.",
        .id = KALM_CLEAR_PROFILE,
        .kind = PORT_TRIGGER,
        .maximum = 1,
    },
    {
        .symbol = "dereverb",
        .name = "Dereverb",
        .comment =
            "How much of the room's echo is taken off the voice. 0 leaves the room as it is.",
        .id = KALM_DEREVERB_PERCENT,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_PERCENT,
        .maximum = 100,
    },
    {
        .symbol = "keep_music",
        .name = "Keep music",
        .comment = "Lets music through. Off removes it like any other sound that is not speech.",
        .id = KALM_KEEP_MUSIC,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
    // The mono plugin's table ends before this.
    {
        .symbol = "bleed",
        .name = "Remove bleed",
        .comment = "For one speaker's microphone on each side: takes the other speaker out of it. "
                   "Leave it off for a stereo recording.",
        .id = KALM_BLEED,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
};

static const Port meters[] = {
    {
        .symbol = "latency",
        .name = "Latency",
        .comment = "The exact delay from input to output.",
        .is_meter = true,
        .kind = PORT_LATENCY,
        .unit = UNIT_FRAMES,
        .maximum = 16384,
    },
    {
        .symbol = "speech_presence",
        .name = "Speech presence",
        .comment = "How likely it is that someone is speaking.",
        .id = KALM_METER_SPEECH_PERCENT,
        .is_meter = true,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_PERCENT,
        .maximum = 100,
    },
    {
        .symbol = "noise_level",
        .name = "Noise level",
        .comment = "The estimated RMS level of the noise at the input, relative to full scale.",
        .id = KALM_METER_NOISE_DBFS,
        .is_meter = true,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_DB,
        .minimum = -120,
        .maximum = 0,
    },
    {
        .symbol = "current_reduction",
        .name = "Current reduction",
        .comment = "How much quieter the output is than the input.",
        .id = KALM_METER_REDUCTION_DB,
        .is_meter = true,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_DB,
        .maximum = 60,
    },
    {
        .symbol = "has_profile",
        .name = "Profile stored",
        .comment = "On while a noise profile is stored.",
        .id = KALM_METER_HAS_PROFILE,
        .is_meter = true,
        .kind = PORT_SWITCH,
        .maximum = 1,
    },
    {
        .symbol = "music_presence",
        .name = "Music presence",
        .comment = "How likely it is that music is playing.",
        .id = KALM_METER_MUSIC_PERCENT,
        .is_meter = true,
        .kind = PORT_CONTINUOUS,
        .unit = UNIT_PERCENT,
        .maximum = 100,
    },
};

const Plugin mono_plugin = {
    .uri = MONO_URI,
    .ladspa_label = "kalm_mono",
    .ladspa_id = MONO_LADSPA_ID,
    .name = MONO_NAME,
    .comment = MONO_COMMENT,
    .channel_count = 1,
    .controls = controls,
    .control_count = sizeof controls / sizeof *controls - 1,
    .appended_control_count = 2,
    .meters = meters,
    .meter_count = sizeof meters / sizeof *meters,
    .appended_meter_count = 1,
    .engine = &denoiser_engine,
};

const Plugin stereo_plugin = {
    .uri = STEREO_URI,
    .ladspa_label = "kalm_stereo",
    .ladspa_id = STEREO_LADSPA_ID,
    .name = STEREO_NAME,
    .comment = STEREO_COMMENT,
    .channel_count = 2,
    .controls = controls,
    .control_count = sizeof controls / sizeof *controls,
    .appended_control_count = 3,
    .meters = meters,
    .meter_count = sizeof meters / sizeof *meters,
    .appended_meter_count = 1,
    .engine = &denoiser_engine,
};
