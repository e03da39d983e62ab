#include "level_graph.h"

#include "palette.h"

#include <math.h>
#include <string.h>

void level_graph_clear(LevelGraph* graph) {
    for (size_t i = 0; i < LEVEL_POINT_COUNT; i++) {
        graph->input_heights[i] = PLOT_HIDDEN_HEIGHT;
        graph->output_heights[i] = PLOT_HIDDEN_HEIGHT;
        graph->is_speech[i] = false;
    }
}

static void append(float* heights, float level_dbfs) {
    const float height = 1.0F - level_dbfs / LEVEL_BOTTOM_DBFS;
    memmove(heights, heights + 1, (LEVEL_POINT_COUNT - 1) * sizeof *heights);
    heights[LEVEL_POINT_COUNT - 1] = fmaxf(height, PLOT_HIDDEN_HEIGHT);
}

void level_graph_add(LevelGraph* graph, float input_dbfs, float output_dbfs, float speech_percent) {
    append(graph->input_heights, input_dbfs);
    append(graph->output_heights, output_dbfs);
    // Two thresholds, so that a word's bar does not break up.
    const float threshold_percent = graph->is_speech[LEVEL_POINT_COUNT - 1] ? 35.0F : 55.0F;
    memmove(graph->is_speech, graph->is_speech + 1, (LEVEL_POINT_COUNT - 1) * sizeof(bool));
    graph->is_speech[LEVEL_POINT_COUNT - 1] = speech_percent > threshold_percent;
}

void level_graph_paint(const LevelGraph* graph, Plot* plot, Raster raster) {
    for (int level_db = -LEVEL_GRID_DB; level_db > LEVEL_BOTTOM_DBFS; level_db -= LEVEL_GRID_DB) {
        plot_add_row(plot, 1.0F - (float)level_db / LEVEL_BOTTOM_DBFS, TINT_GRID);
    }
    for (int second = 1; second < LEVEL_SPAN_S; second++) {
        plot_add_column(plot, (float)second / LEVEL_SPAN_S,
                        second % 2 == 0 ? TINT_GRID : TINT_FAINT_GRID);
    }
    plot_paint(plot, raster, (Curve){graph->input_heights, LEVEL_POINT_COUNT},
               (Curve){graph->output_heights, LEVEL_POINT_COUNT});
}

void level_graph_paint_speech(const LevelGraph* graph, Raster raster) {
    for (int x = 0; x < raster.width; x++) {
        const bool is_speech = graph->is_speech[x * LEVEL_POINT_COUNT / raster.width];
        raster.pixels[x] = 0xFF000000U | (is_speech ? COLOUR_SPEECH : COLOUR_PLOT);
    }
    for (int y = 1; y < raster.height; y++) {
        memcpy(raster.pixels + (ptrdiff_t)y * raster.stride, raster.pixels,
               (size_t)raster.width * sizeof *raster.pixels);
    }
}
