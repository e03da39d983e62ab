#include "spectrum_graph.h"

#include "palette.h"

#include <math.h>

const LineStyle noise_line = {COLOUR_NOISE, 1.6F, 7.0F, 4.0F};
const LineStyle profile_line = {COLOUR_PROFILE, 2.2F, 2.0F, 3.0F};

static const float octave_count =
    (KALM_SPECTRUM_BAND_COUNT - 1.0F) / KALM_SPECTRUM_BANDS_PER_OCTAVE;
static const float db_per_octave = 3.0103F;

float spectrum_share_at(float frequency_hz) {
    return log2f(frequency_hz / KALM_SPECTRUM_LOWEST_HZ) / octave_count;
}

float spectrum_frequency_hz(float share) {
    return KALM_SPECTRUM_LOWEST_HZ * exp2f(share * octave_count);
}

// The power in a third of an octave around a band, where full scale is 1.
static float third_octave_power(const float* densities_db, size_t band) {
    if (!(densities_db[band] > KALM_SPECTRUM_FLOOR_DB)) {
        return 0.0F;
    }
    const float lowest_width_hz = 0.23156F * KALM_SPECTRUM_LOWEST_HZ; // 2^(1/6) - 2^(-1/6)
    const float octaves = (float)band / KALM_SPECTRUM_BANDS_PER_OCTAVE;
    return lowest_width_hz * exp2f(fminf(densities_db[band], 0.0F) / db_per_octave + octaves);
}

float spectrum_total_dbfs(const float densities_db[KALM_SPECTRUM_BAND_COUNT]) {
    float sum = 0.0F;
    for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; band++) {
        sum += third_octave_power(densities_db, band);
    }
    const float bands_per_third = KALM_SPECTRUM_BANDS_PER_OCTAVE / 3.0F;
    return fmaxf(db_per_octave * log2f(sum / bands_per_third), KALM_SPECTRUM_FLOOR_DB);
}

void spectrum_graph_clear(SpectrumGraph* graph) {
    for (size_t trace = 0; trace < TRACE_COUNT; trace++) {
        for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; band++) {
            graph->heights[trace][band] = PLOT_HIDDEN_HEIGHT;
        }
    }
}

// Averages powers, not decibels, so that noise is drawn at the level of its tracked estimate.
static void follow(float* heights, const float* densities_db, float memory) {
    const float doublings_per_height = -SPECTRUM_BOTTOM_DBFS / db_per_octave;
    const float least_move = 2e-4F;
    for (size_t band = 0; band < KALM_SPECTRUM_BAND_COUNT; band++) {
        const float shown = exp2f((heights[band] - 1.0F) * doublings_per_height);
        const float power =
            memory * shown + (1.0F - memory) * third_octave_power(densities_db, band);
        const float height = fmaxf(1.0F + log2f(power) / doublings_per_height, PLOT_HIDDEN_HEIGHT);
        if (fabsf(height - heights[band]) > least_move) {
            heights[band] = height;
        }
    }
}

void spectrum_graph_follow(SpectrumGraph* graph, const KalmSpectrum* spectrum) {
    const float sound_memory = 0.55F; // a fall of 2.6 dB a reading
    follow(graph->heights[TRACE_INPUT], spectrum->input_db, sound_memory);
    follow(graph->heights[TRACE_OUTPUT], spectrum->output_db, sound_memory);
    follow(graph->heights[TRACE_NOISE], spectrum->noise_db, 0.0F);
    follow(graph->heights[TRACE_PROFILE], spectrum->profile_db, 0.0F);
}

void spectrum_graph_grid(Plot* plot) {
    plot_clear_grid(plot);
    for (int level_db = 0; level_db > SPECTRUM_BOTTOM_DBFS; level_db -= SPECTRUM_GRID_DB) {
        plot_add_row(plot, 1.0F - (float)level_db / SPECTRUM_BOTTOM_DBFS, TINT_GRID);
    }
    for (int decade_hz = 10; decade_hz <= 10000; decade_hz *= 10) {
        for (int digit = 1; digit <= 9; digit++) {
            const bool is_labelled = digit == 1 || digit == 2 || digit == 5;
            plot_add_column(plot, spectrum_share_at((float)(digit * decade_hz)),
                            is_labelled ? TINT_GRID : TINT_FAINT_GRID);
        }
    }
}

static Curve curve_of(const SpectrumGraph* graph, Trace trace) {
    return (Curve){graph->heights[trace], KALM_SPECTRUM_BAND_COUNT};
}

void spectrum_graph_paint(const SpectrumGraph* graph, Plot* plot, Raster raster) {
    plot_paint(plot, raster, curve_of(graph, TRACE_INPUT), curve_of(graph, TRACE_OUTPUT));
    plot_stroke(plot, raster, curve_of(graph, TRACE_NOISE), noise_line);
    plot_stroke(plot, raster, curve_of(graph, TRACE_PROFILE), profile_line);
}
