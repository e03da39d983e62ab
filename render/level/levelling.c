#include "level/levelling.h"

#include <math.h>

// Meters differ by a few tenths on a true peak, so ours has to read less than is promised.
static const double meter_margin_db = 0.2;
static const double first_margin_db = 0.4;
static const double codec_margin_db = 0.5;
// What may be added to make up for limiting. More would crush speech, and leave it hardly louder.
static const double most_gentle_extra_gain_db = 3;
static const double most_extra_gain_db = 20;
// Below this, the absolute gate at -70 LUFS hides sound that will count once it is raised.
static const double gated_below_lufs = -55;
static const double least_lu_per_db = 0.2;

Levelling levelling_start(double target_lufs, double highest_peak_dbtp, Loudness cleaned,
                          bool may_raise, bool is_lossy) {
    const bool has_gain = isfinite(target_lufs - cleaned.integrated_lufs);
    const double plain_gain_db = has_gain ? target_lufs - cleaned.integrated_lufs : 0;
    Levelling levelling = {
        .target_lufs = target_lufs,
        .highest_peak_dbtp = highest_peak_dbtp,
        .highest_gain_db = may_raise && has_gain ? plain_gain_db + most_extra_gain_db : 0,
        .highest_gentle_gain_db = plain_gain_db + most_gentle_extra_gain_db,
        .ceiling_dbtp = highest_peak_dbtp - first_margin_db - (is_lossy ? codec_margin_db : 0),
        .tried_lufs = NAN,
    };
    levelling.gain_db = fmin(plain_gain_db, levelling.highest_gain_db);
    levelling.is_certain = cleaned.true_peak_dbtp + levelling.gain_db <= levelling.ceiling_dbtp &&
                           (cleaned.integrated_lufs > gated_below_lufs || !may_raise);
    return levelling;
}

Limits levelling_limits(const Levelling* levelling) {
    const double ceiling = pow(10, levelling->ceiling_dbtp / 20);
    return (Limits){pow(10, levelling->gain_db / 20), ceiling, ceiling, true, levelling->is_quick};
}

bool levelling_correct(Levelling* levelling, Loudness result, double tolerance_lu) {
    const double excess_db =
        result.true_peak_dbtp - (levelling->highest_peak_dbtp - meter_margin_db);
    if (excess_db > 0) {
        levelling->ceiling_dbtp -= excess_db + meter_margin_db;
    }
    const double old_gain_db = levelling->gain_db;
    const double missing_lu = levelling->target_lufs - result.integrated_lufs;
    if (isfinite(missing_lu) && (excess_db > 0 || fabs(missing_lu) > tolerance_lu)) {
        // The secant method, where the last trial differed in its gain alone.
        const double gradient = (result.integrated_lufs - levelling->tried_lufs) /
                                (old_gain_db - levelling->tried_gain_db);
        const double lu_per_db = isfinite(gradient) ? fmin(fmax(gradient, least_lu_per_db), 1) : 1;
        levelling->gain_db = fmin(old_gain_db + missing_lu / lu_per_db, levelling->highest_gain_db);
    }
    levelling->tried_gain_db = old_gain_db;
    levelling->tried_lufs = excess_db > 0 ? NAN : result.integrated_lufs;
    if (!levelling->is_quick && levelling->gain_db > levelling->highest_gentle_gain_db) {
        levelling->is_quick = true;
        levelling->gain_db = levelling->highest_gentle_gain_db;
        levelling->tried_lufs = NAN;
        return true;
    }
    return excess_db > 0 || levelling->gain_db != old_gain_db;
}

// Lowering the gain and the ceiling together lowers the loudness and the peaks by just as much.
bool levelling_back_off(Levelling* levelling, Loudness result, double tolerance_lu) {
    const double excess_db = result.true_peak_dbtp - levelling->highest_peak_dbtp;
    const double excess_lu = result.integrated_lufs - levelling->target_lufs;
    const double step_db = fmax(excess_db > 0 ? excess_db + meter_margin_db : 0,
                                excess_lu > tolerance_lu ? excess_lu : 0);
    levelling->gain_db -= step_db;
    levelling->ceiling_dbtp -= step_db;
    return step_db > 0;
}
