// The live spectrum. Levels are those of a third of an octave, so pink noise is flat and a tone
// stands near its own level.
#ifndef KALM_GRAPH_SPECTRUM_GRAPH_H
#define KALM_GRAPH_SPECTRUM_GRAPH_H

#include "plot.h"
#include "reading.h"

enum {
    SPECTRUM_BOTTOM_DBFS = -120, // the top is 0
    SPECTRUM_GRID_DB = 20,
};

typedef enum {
    TRACE_INPUT,
    TRACE_OUTPUT,
    TRACE_NOISE,
    TRACE_PROFILE,
    TRACE_COUNT,
} Trace;

// All that the picture depends on: two graphs of equal bytes look the same.
typedef struct {
    float heights[TRACE_COUNT][KALM_SPECTRUM_BAND_COUNT];
} SpectrumGraph;

extern const LineStyle noise_line;
extern const LineStyle profile_line;

void spectrum_graph_clear(SpectrumGraph* graph);

// Moves the traces towards a spectrum, which may hold any values. On steady input they settle.
void spectrum_graph_follow(SpectrumGraph* graph, const KalmSpectrum* spectrum);

// Sets the plot's grid to the graph's own, to which marks may be added before painting.
void spectrum_graph_grid(Plot* plot);
void spectrum_graph_paint(const SpectrumGraph* graph, Plot* plot, Raster raster);

// The frequency axis: 0 is the left edge and 1 the right.
float spectrum_share_at(float frequency_hz);
float spectrum_frequency_hz(float share);

// The RMS level of all the bands together.
float spectrum_total_dbfs(const float densities_db[KALM_SPECTRUM_BAND_COUNT]);

#endif
