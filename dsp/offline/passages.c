#include "passages.h"

#include <math.h>
#include <stdlib.h>

// Times, in readings.
enum {
    HELD_NOTE = 9,
    VOICE_RADIUS = 75, // a voice is judged by what lies this near
    METER_RADIUS = 12, // the music meter is averaged over this
    WORD_MARGIN = 6,   // a passage stays this far from a word
    FADE = 5,
    METER_LAG = 60, // the meter may take this long to notice music, or lose it for this long
    LONGEST_REST = 60,
    SHORTEST_PASSAGE = 85,
    LEAST_METERED = 40, // of a passage must have the meter up, so that singing alone makes none
    SHORTEST_TALK = 25,
    TALK_MEMORY = 150,
    LEVEL_MEMORY = 100,
    RING_SIZE = 512,
};

_Static_assert(RING_SIZE > PASSAGE_DELAY_READINGS + VOICE_RADIUS + WORD_MARGIN, "too short a ring");

static const float least_music_percent = 50.0F;
// An engine that starts after a word can hold the meter above that, but seldom above this.
static const float sure_music_percent = 80.0F;
// A piece that has begun goes on while the meter is in doubt, as it is over a drum break.
static const float doubtful_music_percent = 30.0F;

// A note is held while the voice's level stays within this range. Speech changes with every
// syllable, and holds it for up to a seventh of its time; singing does for about half.
static const double held_range_db = 6.0;
static const double spoken_held_share = 0.15;
static const double sung_held_share = 0.35;
// A voice that holds its notes may be this much louder than its band. Any other may be as loud.
static const double loudest_singer_db = 10.0;

// Against the level of the passage: where it starts before the meter rises, and where it is over.
static const double onset_db = -15.0;
static const double inaudible_db = -30.0;

// Music is behind a speaker if it is about as loud as what was removed from under that voice. If it
// is softer than the voice, it may be a little louder still. An editor ducks a bed by more.
static const double same_background_db = 3.0;
static const double behind_voice_db = -2.0;
static const double behind_background_db = 7.0;
// Unless the voice masks it, such music leaves a trace on the meter. Without one, what was removed
// was other noise.
static const double masked_db = -10.0;
static const double trace_percent = 25.0;

typedef enum {
    VOICE_NONE,
    VOICE_SUNG,
    VOICE_COVERED, // no louder than the music: it neither makes a passage nor splits one
    VOICE_SPOKEN,
} Voice;

typedef struct {
    PassageReading reading;
    bool is_held;
    bool has_music;
    bool may_have_music;
    Voice voice;
} Moment;

// A weighted mean of powers. That of their logarithms gives loud moments less say.
typedef struct {
    double weight;
    double power_sum;
    double db_sum;
} Level;

typedef struct {
    Level voice;
    Level background;
    double music_excess; // of the meter over a trace, summed as the levels are
} Talk;

// The counts are of readings since the start, and each is at most the one before.
struct PassageFinder {
    Moment ring[RING_SIZE];
    size_t added_count;
    size_t labelled_count;
    size_t decided_count;
    size_t taken_count;
    bool is_inside[RING_SIZE];
    Talk earlier_talk;
    Level passage_level; // of the last seconds; zeroed outside a passage
    double share;        // at the end of the last reading taken
};

static double decibels(double power) {
    return 10.0 * log10(power + 1e-20);
}

static void level_add(Level* level, double power, double memory) {
    if (power > 0.0) {
        level->weight = memory * level->weight + 1.0;
        level->power_sum = memory * level->power_sum + power;
        level->db_sum = memory * level->db_sum + decibels(power);
    }
}

static double level_db(Level level) {
    return decibels(level.weight > 0.0 ? level.power_sum / level.weight : 0.0);
}

static double level_typical_db(Level level) {
    return level.weight > 0.0 ? level.db_sum / level.weight : decibels(0.0);
}

static const Moment* at(const PassageFinder* finder, size_t index) {
    return &finder->ring[index % RING_SIZE];
}

static size_t back_from(size_t index, size_t count) {
    return index > count ? index - count : 0;
}

static size_t earlier_of(size_t first, size_t second) {
    return first < second ? first : second;
}

PassageFinder* passage_finder_new(void) {
    return calloc(1, sizeof(PassageFinder));
}

void passage_finder_free(PassageFinder* finder) {
    free(finder);
}

void passage_finder_add(PassageFinder* finder, PassageReading reading) {
    double least = reading.voice_power;
    double most = reading.voice_power;
    for (size_t i = back_from(finder->added_count, HELD_NOTE - 1); i < finder->added_count; ++i) {
        least = fmin(least, at(finder, i)->reading.voice_power);
        most = fmax(most, at(finder, i)->reading.voice_power);
    }
    finder->ring[finder->added_count++ % RING_SIZE] =
        (Moment){.reading = reading, .is_held = decibels(most) - decibels(least) < held_range_db};
}

static bool hears_music(const PassageFinder* finder, size_t index, float least_percent) {
    const size_t end = earlier_of(index + METER_RADIUS + 1, finder->added_count);
    float excess = 0.0F;
    for (size_t i = back_from(index, METER_RADIUS); i < end; ++i) {
        excess += at(finder, i)->reading.music_percent - least_percent;
    }
    return excess > 0.0F;
}

static Voice voice_at(const PassageFinder* finder, size_t index) {
    if (!at(finder, index)->reading.has_speech) {
        return VOICE_NONE;
    }
    const size_t end = earlier_of(index + VOICE_RADIUS + 1, finder->added_count);
    double voice = 0.0;
    double background = 0.0;
    double held_count = 0.0;
    double count = 0.0;
    for (size_t i = back_from(index, VOICE_RADIUS); i < end; ++i) {
        const Moment* moment = at(finder, i);
        if (moment->reading.has_speech) {
            voice += moment->reading.voice_power;
            background += moment->reading.background_power;
            held_count += moment->is_held;
            count += 1.0;
        }
    }
    const double singing =
        (held_count / count - spoken_held_share) / (sung_held_share - spoken_held_share);
    if (decibels(voice) - decibels(background) > loudest_singer_db * fmin(fmax(singing, 0), 1)) {
        return VOICE_SPOKEN;
    }
    return singing > 0.5 ? VOICE_SUNG : VOICE_COVERED;
}

static bool is_near(const PassageFinder* finder, size_t index, Voice voice) {
    const size_t end = earlier_of(index + WORD_MARGIN + 1, finder->labelled_count);
    for (size_t i = back_from(index, WORD_MARGIN); i < end; ++i) {
        if (at(finder, i)->voice == voice) {
            return true;
        }
    }
    return false;
}

// Where the music from `start` on ends: at a word, or at a lasting fall of the meter. A singer
// hides the band from the meter, and so carries the music on.
static size_t end_of_music(const PassageFinder* finder, size_t start, size_t limit) {
    size_t end = start;
    for (size_t i = start; i < earlier_of(limit, finder->labelled_count) && i <= end + METER_LAG &&
                           !is_near(finder, i, VOICE_SPOKEN);
         ++i) {
        const Moment* moment = at(finder, i);
        const bool goes_on = moment->may_have_music && finder->passage_level.weight > 0.0;
        end = moment->has_music || goes_on || moment->voice == VOICE_SUNG ? i + 1 : end;
    }
    return end;
}

static bool is_above(const PassageFinder* finder, size_t index, double floor_db) {
    return decibels(at(finder, index)->reading.input_power) > floor_db;
}

static bool lasts_long_enough(const PassageFinder* finder, size_t start, size_t end, Level level) {
    const double floor_db = level_db(level) + inaudible_db;
    size_t length = 0;
    for (size_t i = start; i < end; ++i) {
        length = is_near(finder, i, VOICE_COVERED) ? 0 : length + 1;
        if (length >= SHORTEST_PASSAGE && is_above(finder, i, floor_db)) {
            return true;
        }
    }
    return false;
}

static void talk_add(Talk* talk, const Moment* moment, double memory) {
    if (moment->voice == VOICE_SPOKEN) {
        level_add(&talk->voice, moment->reading.voice_power, memory);
        level_add(&talk->background, moment->reading.background_power, memory);
        talk->music_excess =
            memory * talk->music_excess + moment->reading.music_percent - trace_percent;
    }
}

static bool is_behind(Level music, Talk talk) {
    const double over_voice_db = level_db(music) - level_db(talk.voice);
    const double rise_db = level_typical_db(music) - level_typical_db(talk.background);
    const bool may_swell = over_voice_db < (talk.music_excess >= 0.0 ? behind_voice_db : masked_db);
    return talk.voice.weight >= SHORTEST_TALK &&
           rise_db < (may_swell ? behind_background_db : same_background_db);
}

static bool starts_passage(PassageFinder* finder, size_t start) {
    const size_t end = end_of_music(finder, start, finder->labelled_count);
    if (end < start + SHORTEST_PASSAGE) {
        return false;
    }
    Level level = {0};
    size_t sure_count = 0;
    for (size_t i = start; i < end; ++i) {
        level_add(&level, at(finder, i)->has_music ? at(finder, i)->reading.input_power : 0.0, 1.0);
        sure_count += at(finder, i)->reading.music_percent > sure_music_percent;
    }
    Talk later_talk = {0};
    for (size_t i = end; i < finder->labelled_count; ++i) {
        talk_add(&later_talk, at(finder, i), 1.0);
        later_talk.music_excess *= i >= end + METER_LAG; // until then it tells of the music before
    }
    const double floor_db = at(finder, start)->has_music ? inaudible_db : onset_db;
    return sure_count >= LEAST_METERED && is_above(finder, start, level_db(level) + floor_db) &&
           lasts_long_enough(finder, start, end, level) &&
           !is_behind(level, finder->earlier_talk) && !is_behind(level, later_talk);
}

static bool continues_passage(const PassageFinder* finder, size_t index) {
    const size_t end = earlier_of(end_of_music(finder, index, index + LONGEST_REST + METER_LAG),
                                  index + LONGEST_REST);
    const double floor_db = level_db(finder->passage_level) + inaudible_db;
    for (size_t i = index; i < end; ++i) {
        if (is_above(finder, i, floor_db)) {
            return true;
        }
    }
    return false;
}

static void decide(PassageFinder* finder, size_t index) {
    const Moment* moment = at(finder, index);
    const bool is_inside = finder->passage_level.weight > 0.0 ? continues_passage(finder, index)
                                                              : starts_passage(finder, index);
    finder->is_inside[index % RING_SIZE] = is_inside;
    if (is_inside) {
        level_add(&finder->passage_level, moment->reading.input_power, 1.0 - 1.0 / LEVEL_MEMORY);
    } else {
        finder->passage_level = (Level){0};
    }
    talk_add(&finder->earlier_talk, moment, 1.0 - 1.0 / TALK_MEMORY);
}

PassageGain passage_finder_take(PassageFinder* finder) {
    const size_t index = finder->taken_count++;
    const size_t count = finder->added_count;
    const bool has_ended = count - index < PASSAGE_DELAY_READINGS;
    for (; finder->labelled_count < count - (has_ended ? 0 : VOICE_RADIUS);
         ++finder->labelled_count) {
        Moment* moment = &finder->ring[finder->labelled_count % RING_SIZE];
        moment->has_music = hears_music(finder, finder->labelled_count, least_music_percent);
        moment->may_have_music =
            moment->reading.music_percent > doubtful_music_percent &&
            hears_music(finder, finder->labelled_count, doubtful_music_percent);
        moment->voice = voice_at(finder, finder->labelled_count);
    }
    const size_t end = earlier_of(index + FADE + 1, count);
    while (finder->decided_count < end) {
        decide(finder, finder->decided_count++);
    }

    const bool is_inside = finder->is_inside[index % RING_SIZE];
    PassageGain gain = {is_inside, is_inside ? 1.0 : finder->share, 0.0};
    gain.last_share = is_inside ? 1.0 : fmax(round(finder->share * FADE) - 1.0, 0.0) / FADE;
    for (size_t i = index + 1; i < end; ++i) {
        if (finder->is_inside[i % RING_SIZE]) {
            gain.last_share = fmax(gain.last_share, 1.0 - (double)(i - index - 1) / FADE);
        }
    }
    finder->share = gain.last_share;
    return gain;
}
