#include "room.h"

#include "base/array.h"

#include <math.h>
#include <string.h>

enum {
    MEASURED_BANDS = 8,   // up to 4 kHz
    PREDICTED_BANDS = 16, // up to 8 kHz
    FIRST_AGE = 2,
    TAP_COUNT = 30,
};

static const float sound_over_background = 30.0F; // a fall from less would end in the noise
static const float least_fall = 0.6F;             // a held note wavers by less
static const float count_memory = 0.9995F;        // about 20 s of speech
static const float quickest_share = 0.065F;
// Falls within ROOM_LATE_HOPS. Even slow speech in a studio has some beyond the first.
static const float dry_fall_db = 17.5F;
static const float live_fall_db = 12.5F;
static const float decisive_count = 190.0F; // fewer falls may all be of one slow word
static const float liveness_step = 0.1F;

static const float drift = 0.0002F;
static const float prior = 0.01F;
static const float prior_decay = 0.91F;

// The subtraction does most of the work. A deeper gain after it roughens the voice.
static const float tail_over_quickest = 3.0F;
static const float least_gain = 0.65F;

void room_init(Room* room, size_t bin_count, KernelLevel level, Buffers* buffers) {
    const size_t count = bins_covered(bin_count);
    const size_t band_count = count / BAND_BINS;
    const Reach reach = {band_count < PREDICTED_BANDS ? band_count : PREDICTED_BANDS, FIRST_AGE,
                         TAP_COUNT};
    *room = (Room){.level = level, .bin_count = count};
    delay_line_init(&room->line, reach, buffers);
    taps_init(&room->taps, reach, buffers);
    room->prediction = prediction_take(buffers, count);
    room->error = bins_take(buffers, count);
    room->precision = buffers_take(buffers, count);
    for (size_t age = 0; age <= ROOM_LATE_HOPS; ++age) {
        room->powers[age] = buffers_take(buffers, count);
    }
}

void room_reset(Room* room) {
    delay_line_clear(&room->line);
    taps_clear(&room->taps);
    room->has_learned = false;
    for (size_t age = 0; age <= ROOM_LATE_HOPS; ++age) {
        buffer_fill(room->powers[age], room->bin_count, 0.0F);
    }
    memset(room->falls, 0, sizeof room->falls);
    room->liveness = 0.0F;
}

static float band_sum(const Room* room, const float* bins, size_t band) {
    return KERNEL_CALL(room->level, array_sum, bins + band * BAND_BINS, BAND_BINS);
}

static void count_falls(Room* room, const Observation* observation) {
    for (size_t band = 0; band < MEASURED_BANDS; ++band) {
        const float background = BACKGROUND_OVER_FLOOR * band_sum(room, observation->floor, band);
        const float before = band_sum(room, room->powers[ROOM_LATE_HOPS], band);
        const float now = band_sum(room, room->powers[0], band);
        if (before <= sound_over_background * background + LEAST_POWER ||
            now > least_fall * before) {
            continue;
        }
        const float fall_db = -10.0F * log10f(fmaxf(now - background, 1e-4F * before) / before);
        for (size_t step = 0; step < ROOM_FALL_STEP_COUNT; ++step) {
            room->falls[step] *= count_memory;
        }
        room->falls[(size_t)fminf(fall_db, ROOM_FALL_STEP_COUNT - 1)] += 1.0F;
    }
}

static void measure(Room* room) {
    float whole = 0.0F;
    for (size_t step = 0; step < ROOM_FALL_STEP_COUNT; ++step) {
        whole += room->falls[step];
    }
    float wanted = quickest_share * whole;
    size_t step = ROOM_FALL_STEP_COUNT - 1;
    for (; step > 0 && room->falls[step] < wanted; --step) {
        wanted -= room->falls[step];
    }
    room->fall_db = (float)step + 1.0F - wanted / (room->falls[step] + LEAST_POWER);
    const float liveness = (dry_fall_db - room->fall_db) / (dry_fall_db - live_fall_db);
    const float target = fminf(fmaxf(liveness, 0.0F), 1.0F) * fminf(whole / decisive_count, 1.0F);
    room->liveness += liveness_step * (target - room->liveness);
}

void room_remove(Room* room, const Observation* observation, float amount) {
    float* oldest = room->powers[ROOM_LATE_HOPS];
    memmove(room->powers + 1, room->powers, ROOM_LATE_HOPS * sizeof *room->powers);
    room->powers[0] = oldest;
    KERNEL_CALL(room->level, room_follow, room, observation);
    count_falls(room, observation);
    measure(room);

    const float strength = amount * room->liveness;
    delay_line_push(&room->line, observation->bins);
    KERNEL_CALL(room->level, taps_predict, &room->taps, &room->line, &room->prediction);
    KERNEL_CALL(room->level, room_subtract, room, observation, strength);
    const Innovation innovation = {
        .error = room->error,
        .precision = room->precision,
        .drift = room->has_learned ? drift : 1.0F,
        .prior = prior,
        .prior_decay = prior_decay,
    };
    KERNEL_CALL(room->level, taps_update, &room->taps, &room->line, &innovation);
    room->has_learned = true;
    const float tail = tail_over_quickest * expf(-0.2302585F * room->fall_db);
    KERNEL_CALL(room->level, room_suppress, room, observation, tail,
                1.0F - strength * (1.0F - least_gain));
}
