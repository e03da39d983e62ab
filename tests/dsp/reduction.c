// The reduction meter against hops whose drop is known.
#include "output/reduction.h"

#include "fixtures.h"

static void settle(HopEnergies* means, HopEnergies hop) {
    for (size_t i = 0; i < 250; ++i) {
        reduction_update(means, &hop);
    }
}

// The noise is `share` times the input.
static HopEnergies scaled(float share) {
    return (HopEnergies){.input = 1.0F,
                         .rest = (1.0F - share) * (1.0F - share),
                         .rest_noise = (1.0F - share) * share,
                         .noise = share * share};
}

int main(void) {
    HopEnergies means = {0};
    CHECK(reduction_db(&means, 1.0F) == 0.0F);

    settle(&means, scaled(1.0F));
    CHECK_NEAR(reduction_db(&means, 0.0F), 0.0, 0.01);
    CHECK_NEAR(reduction_db(&means, 0.9F), 20.0, 0.01);
    CHECK_NEAR(reduction_db(&means, 0.998F), 53.98, 0.01);
    CHECK_NEAR(reduction_db(&means, 1.0F), 60.0, 0.01);

    settle(&means, scaled(0.0F));
    CHECK_NEAR(reduction_db(&means, 0.9F), 0.0, 0.01);

    // Half of the input's energy is noise, which has nothing in common with the rest.
    settle(&means, (HopEnergies){.input = 2.0F, .rest = 1.0F, .noise = 1.0F});
    CHECK_NEAR(reduction_db(&means, 1.0F), 10.0 * log10(2.0), 0.01);

    settle(&means, scaled(0.5F));
    CHECK_NEAR(reduction_db(&means, 0.8F), -20.0 * log10(1.0 - 0.8 * 0.5), 0.01);

    settle(&means, (HopEnergies){0});
    CHECK_NEAR(reduction_db(&means, 0.8F), 0.0, 0.01);
    return 0;
}
