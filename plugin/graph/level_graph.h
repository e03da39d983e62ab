// The last ten seconds of level, before and after, and when someone spoke or music played.
#ifndef KALM_GRAPH_LEVEL_GRAPH_H
#define KALM_GRAPH_LEVEL_GRAPH_H

#include "plot.h"
#include "reading.h"

enum {
    LEVEL_SPAN_S = 10,
    LEVEL_POINT_COUNT = LEVEL_SPAN_S * READINGS_PER_SECOND,
    LEVEL_BOTTOM_DBFS = -90, // the top is 0
    LEVEL_GRID_DB = 30,
};

// The oldest point is first. Two graphs of equal bytes look the same.
typedef struct {
    float input_heights[LEVEL_POINT_COUNT];
    float output_heights[LEVEL_POINT_COUNT];
    bool is_speech[LEVEL_POINT_COUNT];
    bool is_music[LEVEL_POINT_COUNT];
} LevelGraph;

void level_graph_clear(LevelGraph* graph);
void level_graph_add(LevelGraph* graph, float input_dbfs, float output_dbfs,
                     const Reading* reading);

void level_graph_paint(const LevelGraph* graph, Plot* plot, Raster raster);

// Fills a strip with a bar for each stretch of speech, or of music.
void level_graph_paint_bars(const bool is_present[LEVEL_POINT_COUNT], Raster raster);

#endif
