// A profile saved while another thread measures is always one whole measurement, and never stale.
#include "check.h"
#include "noise/profile.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    BINS = 257,
    CHANGES_TO_SEE = 30,
};

typedef struct {
    Profile* profile;
    atomic_uint published;
    atomic_bool should_stop;
} Shared;

static void* measure(void* argument) {
    Shared* shared = argument;
    for (unsigned count = 1; !atomic_load(&shared->should_stop); count++) {
        float frame[BINS];
        for (size_t bin = 0; bin < BINS; bin++) {
            frame[bin] = (float)count;
        }
        profile_begin(shared->profile);
        profile_learn(shared->profile, frame);
        atomic_store(&shared->published, count);
    }
    return NULL;
}

// Returns the number of the measurement that was saved, 0 for none.
static float save_and_check(Profile* profile, Profile* copy) {
    uint8_t bytes[KALM_MAX_PROFILE_BYTES];
    CHECK(profile_load(copy, bytes, profile_save(profile, bytes)) == KALM_OK);
    size_t known = 0;
    const float* density = profile_density(copy, &known);
    for (size_t bin = 0; bin < known; bin++) {
        CHECK(density[bin] == density[0]);
    }
    return density ? density[0] : 0.0F;
}

int main(void) {
    Shared shared = {.profile = profile_new(BINS, 31.25)};
    Profile* copy = profile_new(BINS, 31.25);
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, measure, &shared) == 0);
    float previous = 0.0F;
    for (unsigned changes = 0; changes < CHANGES_TO_SEE;) {
        const unsigned published = atomic_load(&shared.published);
        const float saved = save_and_check(shared.profile, copy);
        CHECK(saved >= (float)published && saved >= previous);
        changes += saved != previous;
        previous = saved;
    }
    atomic_store(&shared.should_stop, true);
    CHECK(pthread_join(thread, NULL) == 0);
    profile_free(shared.profile);
    profile_free(copy);
    return 0;
}
