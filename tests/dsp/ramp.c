// A ramp is straight, ends on its target, and turns without a jump.
#include "base/ramp.h"

#include "check.h"

static void check_line(Ramp* ramp, double from, double step, int count) {
    for (int i = 1; i <= count; ++i) {
        CHECK_NEAR(ramp_next(ramp), from + step * i, 1e-6);
    }
}

int main(void) {
    Ramp ramp = {0};
    ramp_aim(&ramp, 1.0F, 0);
    CHECK(ramp_next(&ramp) == 1.0F);

    ramp_aim(&ramp, 0.0F, 100);
    check_line(&ramp, 1.0, -0.01, 30);
    // Hosts send the same value again with every block.
    ramp_aim(&ramp, 0.0F, 100);
    check_line(&ramp, 0.7, -0.01, 30);

    ramp_aim(&ramp, 0.7F, 3000);
    check_line(&ramp, 0.4, 0.0001, 2999);
    CHECK(ramp_next(&ramp) == 0.7F && ramp.frames_left == 0);
    CHECK(ramp_next(&ramp) == 0.7F);

    ramp_aim(&ramp, 0.0F, 100);
    ramp_aim(&ramp, 0.0F, 0);
    CHECK(ramp_next(&ramp) == 0.0F);
    return 0;
}
