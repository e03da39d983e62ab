#include "level_graph.h"

#include "palette.h"

#include <math.h>
#include <string.h>

void level_graph_clear(LevelGraph* graph) {
    for (size_t i = 0; i < LEVEL_POINT_COUNT; i++) {
        graph->input_heights[i] = PLOT_HIDDEN_HEIGHT;
        graph->output_heights[i] = PLOT_HIDDEN_HEIGHT;
        graph->is_speech[i] = false;
        graph->is_music[i] = false;
    }
}

static void append(float* heights, float level_dbfs) {
    const float height = 1.0F - level_dbfs / LEVEL_BOTTOM_DBFS;
    memmove(heights, heights + 1, (LEVEL_POINT_COUNT - 1) * sizeof *heights);
    heights[LEVEL_POINT_COUNT - 1] = fmaxf(height, PLOT_HIDDEN_HEIGHT);
}

// Two thresholds, so that a bar does not break up.
static void append_presence(bool* is_present, float percent) {
    const float threshold_percent = is_present[LEVEL_POINT_COUNT - 1] ? 35.0F : 55.0F;
    memmove(is_present, is_present + 1, (LEVEL_POINT_COUNT - 1) * sizeof *is_present);
    is_present[LEVEL_POINT_COUNT - 1] = percent > threshold_percent;
}

void level_graph_add(LevelGraph* graph, float input_dbfs, float output_dbfs,
                     const Reading* reading) {
    append(graph->input_heights, input_dbfs);
    append(graph->output_heights, output_dbfs);
    append_presence(graph->is_speech, reading->speech_percent);
    append_presence(graph->is_music, reading->music_percent);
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

void level_graph_paint_bars(const bool is_present[LEVEL_POINT_COUNT], Raster raster) {
    for (int x = 0; x < raster.width; x++) {
        const bool has_bar = is_present[x * LEVEL_POINT_COUNT / raster.width];
        raster.pixels[x] = 0xFF000000U | (has_bar ? COLOUR_SPEECH : COLOUR_PLOT);
    }
    for (int y = 1; y < raster.height; y++) {
        memcpy(raster.pixels + (ptrdiff_t)y * raster.stride, raster.pixels,
               (size_t)raster.width * sizeof *raster.pixels);
    }
}
