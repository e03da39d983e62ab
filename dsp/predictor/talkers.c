#include "talkers.h"

#include "bins.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    STRETCH_FRAMES = 300,
    MOST_STEPS = DIFFERENCE_STEP_COUNT / 2,
    CLUSTER_STEPS = 4, // on either side of a cluster's centre
};

// For each hop.
static const float recent_memory = 0.6F;
static const float word_memory = 0.97F;
static const float envelope_memory = 0.9F; // falls by 60 dB a second
static const float floor_rise = 1.004F;    // 2 dB a second
// Ratios of power.
static const float voice_over_floor = 8.0F;

static const float step_db = 2.0F;
static const float count_memory = 0.9995F; // about a minute of talk
static const float least_cluster_count = 12.0F;

// Level differences.
static const float usual_lead_db = 12.0F; // of a talker's own microphone over another
static const float least_lead_db = 5.0F;
static const float talking_margin_db = 7.0F; // over the bleed that is expected
// Until both talkers have been heard, a smaller lead than this may be the work of unequal gains.
static const float certain_lead_db = 14.0F;
static const float likely_lead_db = 10.0F; // enough if the backgrounds bear it out
static const float widest_balance_db = 30.0F;
static const float floor_tolerance_db = 7.0F;

static float power_of(float level_db) {
    return expf(0.2302585F * level_db);
}

static float difference_db(float first, float second) {
    return 10.0F * (log10f(first + LEAST_POWER) - log10f(second + LEAST_POWER));
}

// `lead_db` is by how much the talker's microphone is the louder, and `balance_db` its extra gain.
static void expect(Overhearing* overhearing, float lead_db, float balance_db) {
    const float plausible_db =
        lead_db - balance_db >= least_lead_db ? lead_db : balance_db + usual_lead_db;
    overhearing->coupling = power_of(-plausible_db);
    overhearing->threshold = power_of(fminf(talking_margin_db - plausible_db, -3.0F - balance_db));
}

void talkers_reset(Talkers* talkers, size_t count) {
    memset(talkers, 0, sizeof *talkers);
    talkers->count = count;
    for (size_t i = 0; i < count * count; ++i) {
        expect(&talkers->overhearing[i / count][i % count], usual_lead_db, 0.0F);
    }
}

// The floor rises slowly, or at once when all of a long stretch has been far above it.
static void follow_floor(Talker* talker, float power) {
    const float level = fmaxf(talker->recent, 0.5F * power); // which lags after a mute
    if (talker->frame_count < SETTLING_FRAMES) {
        talker->floor = talker->stretch_least = talker->recent;
    }
    talker->floor = fminf(floor_rise * talker->floor, level);
    talker->stretch_least = fminf(talker->stretch_least, level);
    if (++talker->frame_count == STRETCH_FRAMES) {
        talker->floor = fmaxf(talker->floor, 0.25F * talker->stretch_least);
        talker->stretch_least = level;
        talker->frame_count = SETTLING_FRAMES;
    }
}

static void follow(Talker* talker, float power) {
    talker->recent = power + recent_memory * (talker->recent - power);
    if (power > SILENT_POWER) {
        follow_floor(talker, power);
    }
    const float voice = fmaxf(talker->recent - 1.5F * talker->floor, 0.0F);
    talker->envelope = fmaxf(voice, envelope_memory * talker->envelope);
    // The bound forgets an overload soon.
    talker->word = fminf(voice + word_memory * (talker->word - voice), 100.0F * talker->envelope);
}

// One side's view of a histogram: how often its microphone led by each number of steps.
typedef struct {
    const float* middle;
    int direction;
} Leads;

static float count_from(Leads leads, int least_step) {
    float count = 0.0F;
    for (int step = least_step; step <= MOST_STEPS; ++step) {
        count += leads.middle[leads.direction * step];
    }
    return count;
}

// The lead that a microphone has while its own talker speaks. That is the cluster that most of its
// certain leads belong to, so that a few knocks on it do not count, or else its greatest leads.
// Returns false while too little has been heard.
static bool find_lead(Leads leads, float balance_db, float* lead_db) {
    const float certain_count = count_from(leads, (int)((balance_db + certain_lead_db) / step_db));
    float wanted = fmaxf(0.5F * certain_count, least_cluster_count);
    int centre = MOST_STEPS + 1;
    while (wanted > 0.0F && centre > -MOST_STEPS) {
        --centre;
        wanted -= leads.middle[leads.direction * centre];
    }
    float count = 0.0F;
    float sum = 0.0F;
    for (int step = centre - CLUSTER_STEPS; step <= centre + CLUSTER_STEPS; ++step) {
        const float here = abs(step) <= MOST_STEPS ? leads.middle[leads.direction * step] : 0.0F;
        count += here;
        sum += here * (float)step;
    }
    *lead_db = step_db * sum / (count + LEAST_POWER);
    return wanted <= 0.0F;
}

// The leads are those of each talker's microphone, and the rest is in the first one's favour.
static void judge(Overhearing* overhearing, float lead_db, float other_lead_db, float balance_db,
                  float floors_db) {
    expect(overhearing, lead_db, balance_db);
    const bool both_lead =
        lead_db - balance_db >= least_lead_db && other_lead_db + balance_db >= least_lead_db;
    const bool floors_agree = lead_db - floors_db >= floor_tolerance_db;
    overhearing->is_certain |=
        both_lead || lead_db - balance_db >= (floors_agree ? likely_lead_db : certain_lead_db);
}

// Bleed arrives late and rings on, so levels compare fairly only when a word has ended in both.
static bool has_word_ended(const Talker* first, const Talker* second) {
    const Talker* const both[] = {first, second};
    bool had_word = false;
    for (size_t i = 0; i < 2; ++i) {
        const bool is_muted = both[i]->recent < 0.1F * both[i]->floor + SILENT_POWER;
        if (is_muted || both[i]->recent > 0.5F * both[i]->word + 3.0F * both[i]->floor) {
            return false;
        }
        had_word |= both[i]->word > 4.0F * voice_over_floor * both[i]->floor &&
                    both[i]->recent > 0.05F * both[i]->word;
    }
    return had_word;
}

static void compare(Talkers* talkers, size_t i, size_t j, LevelDifferences* pair) {
    const Talker* first = &talkers->talkers[i];
    const Talker* second = &talkers->talkers[j];
    if (!has_word_ended(first, second)) {
        return;
    }
    const float steps =
        difference_db(fmaxf(first->word, first->floor), fmaxf(second->word, second->floor)) /
        step_db;
    for (size_t step = 0; step < DIFFERENCE_STEP_COUNT; ++step) {
        pair->counts[step] *= count_memory;
    }
    float* middle = pair->counts + MOST_STEPS;
    middle[lroundf(fminf(fmaxf(steps, -MOST_STEPS), MOST_STEPS))] += 1.0F;

    float first_db = 0.0F;
    float second_db = 0.0F;
    if (!find_lead((Leads){middle, 1}, pair->balance_db, &first_db) ||
        !find_lead((Leads){middle, -1}, -pair->balance_db, &second_db)) {
        return;
    }
    // Two people at once also make a cluster, between their own. So the middle of two clusters
    // counts as a difference in gain only if the backgrounds differ as much.
    const float floors_db = difference_db(first->floor, second->floor);
    const float middle_db = 0.5F * (first_db - second_db);
    if (first_db + second_db >= 3.0F * least_lead_db &&
        fminf(first_db, second_db) > -certain_lead_db) {
        const bool is_borne_out =
            fabsf(middle_db - floors_db) < fminf(floor_tolerance_db, 0.5F * fabsf(middle_db));
        if (is_borne_out || fminf(first_db, second_db) >= least_lead_db) {
            pair->balance_db = is_borne_out
                                   ? fminf(fmaxf(middle_db, -widest_balance_db), widest_balance_db)
                                   : 0.0F;
        }
    }
    judge(&talkers->overhearing[j][i], first_db, second_db, pair->balance_db, floors_db);
    judge(&talkers->overhearing[i][j], second_db, first_db, -pair->balance_db, -floors_db);
}

void talkers_update(Talkers* talkers, const float* powers) {
    LevelDifferences* pair = talkers->pairs;
    for (size_t i = 0; i < talkers->count; ++i) {
        follow(&talkers->talkers[i], powers[i]);
        for (size_t j = 0; j < i; ++j) {
            compare(talkers, i, j, pair++);
        }
    }
    for (size_t i = 0; i < talkers->count; ++i) {
        Talker* talker = &talkers->talkers[i];
        float overheard = 0.0F;
        for (size_t j = 0; j < talkers->count; ++j) {
            const float level = talkers->overhearing[i][j].threshold * talkers->talkers[j].envelope;
            overheard = j == i ? overheard : fmaxf(overheard, level);
        }
        talker->is_talking = talker->envelope > overheard + voice_over_floor * talker->floor;
    }
}
