#include "plot.h"

#include "palette.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    // A curve is sampled this often in each pixel column, which smooths its steep parts.
    SAMPLES_PER_COLUMN = 2,
    MAX_RADIUS_SAMPLES = 16,
};

static const uint32_t opaque = 0xFF000000U;

const LineStyle input_line = {COLOUR_INPUT, 1.0F, 0.0F, 0.0F};
const LineStyle output_line = {COLOUR_OUTPUT, 1.6F, 0.0F, 0.0F};

static size_t sample_count(const Plot* plot) {
    return (size_t)plot->width * SAMPLES_PER_COLUMN;
}

bool plot_resize(Plot* plot, int width, int height, float scale) {
    plot_release(plot);
    *plot = (Plot){.width = width, .height = height, .scale = scale};
    plot->row_tints = calloc((size_t)height, sizeof *plot->row_tints);
    plot->column_tints = calloc((size_t)width, sizeof *plot->column_tints);
    plot->area_tops = calloc(2 * (size_t)width, sizeof *plot->area_tops);
    plot->scratch = calloc(3 * sample_count(plot) + 2 * MAX_RADIUS_SAMPLES, sizeof(float));
    if (!plot->row_tints || !plot->column_tints || !plot->area_tops || !plot->scratch) {
        plot_release(plot);
    }
    return plot->scratch != NULL;
}

void plot_release(Plot* plot) {
    free(plot->row_tints);
    free(plot->column_tints);
    free(plot->area_tops);
    free(plot->scratch);
    *plot = (Plot){0};
}

void plot_clear_grid(Plot* plot) {
    memset(plot->row_tints, 0, (size_t)plot->height * sizeof *plot->row_tints);
    memset(plot->column_tints, 0, (size_t)plot->width * sizeof *plot->column_tints);
}

static void add_line(uint32_t* tints, int count, float share, float scale, uint32_t tint) {
    if (!(share >= 0.0F && share <= 1.0F)) {
        return;
    }
    const int thickness = scale < 1.0F ? 1 : (int)scale;
    const int first = (int)lrintf(share * (float)(count - thickness));
    for (int i = first < 0 ? 0 : first; i < first + thickness && i < count; i++) {
        tints[i] = tint;
    }
}

void plot_add_row(Plot* plot, float share, uint32_t tint) {
    add_line(plot->row_tints, plot->height, 1.0F - share, plot->scale, tint);
}

void plot_add_column(Plot* plot, float share, uint32_t tint) {
    add_line(plot->column_tints, plot->width, share, plot->scale, tint);
}

// Unlike fminf and fmaxf, these vectorise.
static float lesser(float first, float second) {
    return first < second ? first : second;
}

static float greater(float first, float second) {
    return first > second ? first : second;
}

// Writes `count` distances from the top in pixels, on a Catmull-Rom spline through the curve.
static void sample(Curve curve, int height, float* restrict ys, int count) {
    const size_t last = curve.count - 1;
    const float step = (float)last / (float)count;
    int next = 0;
    for (size_t i = 0; i < last; i++) {
        const float before = curve.heights[i > 0 ? i - 1 : 0];
        const float from = curve.heights[i];
        const float to = curve.heights[i + 1];
        const float after = curve.heights[i + 1 < last ? i + 2 : last];
        const float slope = 0.5F * (to - before);
        const float cubic = slope + 0.5F * (after - from) - 2.0F * (to - from);
        const float square = to - from - slope - cubic;
        const int end = (int)((i + 1) * (size_t)count / last);
        const float start = 0.5F * step - (float)i;
        for (; next < end; next++) {
            const float t = start + (float)next * step;
            ys[next] = (float)height * (1.0F - from - t * (slope + t * (square + t * cubic)));
        }
    }
}

// `weight` is the first colour's share, of 256.
static uint32_t mix(uint32_t first, uint32_t second, uint32_t weight) {
    const uint32_t rest = 256 - weight;
    const uint32_t red_blue = (first & 0xFF00FFU) * weight + (second & 0xFF00FFU) * rest;
    const uint32_t green = (first & 0x00FF00U) * weight + (second & 0x00FF00U) * rest;
    return ((red_blue & 0xFF00FF00U) | (green & 0x00FF0000U)) >> 8;
}

static void find_area_top(const Plot* plot, Curve curve, int32_t* tops) {
    const int width = plot->width;
    sample(curve, plot->height, plot->scratch, width);
    for (int x = 0; x < width; x++) {
        tops[x] = (int32_t)(plot->scratch[x] + 0.5F);
    }
}

void plot_paint(Plot* plot, Raster raster, Curve input, Curve output) {
    const int width = plot->width;
    const uint32_t* column_tints = plot->column_tints;
    int32_t* input_tops = plot->area_tops;
    int32_t* output_tops = plot->area_tops + width;
    find_area_top(plot, input, input_tops);
    find_area_top(plot, output, output_tops);
    for (int y = 0; y < plot->height; y++) {
        uint32_t* restrict row = raster.pixels + (ptrdiff_t)y * raster.stride;
        const uint32_t ground = opaque + COLOUR_PLOT + plot->row_tints[y];
        const uint32_t output_tint = mix(TINT_OUTPUT, 0, (uint32_t)(256 - 200 * y / plot->height));
        for (int x = 0; x < width; x++) {
            const uint32_t input_tint = input_tops[x] > y ? 0U : TINT_INPUT;
            row[x] = ground + column_tints[x] + (output_tops[x] > y ? input_tint : output_tint);
        }
    }
    plot_stroke(plot, raster, input, input_line);
    plot_stroke(plot, raster, output, output_line);
}

// The edges of the line are those of a disc that is swept along the curve.
static void sweep(const float* ys, size_t count, float radius, float* restrict tops,
                  float* restrict bottoms) {
    for (size_t i = 0; i < count; i++) {
        tops[i] = ys[i] - radius;
        bottoms[i] = ys[i] + radius;
    }
    const int reach = (int)lesser(greater(radius * SAMPLES_PER_COLUMN, 1.0F), MAX_RADIUS_SAMPLES);
    for (int offset = 1; offset <= reach; offset++) {
        const float across = (float)offset / SAMPLES_PER_COLUMN;
        const float rise = sqrtf(greater(radius * radius - across * across, 0.0F));
        const float* left = ys - offset;
        const float* right = ys + offset;
        for (size_t i = 0; i < count; i++) {
            tops[i] = lesser(tops[i], lesser(left[i], right[i]) - rise);
            bottoms[i] = greater(bottoms[i], greater(left[i], right[i]) + rise);
        }
    }
}

static void stroke_column(Raster raster, int x, const float* tops, const float* bottoms,
                          uint32_t colour) {
    float top = tops[0];
    float bottom = bottoms[0];
    for (int i = 1; i < SAMPLES_PER_COLUMN; i++) {
        top = lesser(top, tops[i]);
        bottom = greater(bottom, bottoms[i]);
    }
    const int end = (int)lesser(bottom + 1.0F, (float)raster.height);
    for (int y = (int)greater(top, 0.0F); y < end; y++) {
        float covered = 0.0F;
        for (int i = 0; i < SAMPLES_PER_COLUMN; i++) {
            covered += greater(
                lesser(bottoms[i] - (float)y, 1.0F) - greater(tops[i] - (float)y, 0.0F), 0.0F);
        }
        uint32_t* pixel = raster.pixels + (ptrdiff_t)y * raster.stride + x;
        *pixel = opaque | mix(colour, *pixel, (uint32_t)(covered * (256.0F / SAMPLES_PER_COLUMN)));
    }
}

static bool is_out_of_sight(Curve curve) {
    float highest = curve.heights[0];
    for (size_t i = 1; i < curve.count; i++) {
        highest = greater(highest, curve.heights[i]);
    }
    return highest <= PLOT_HIDDEN_HEIGHT;
}

void plot_stroke(Plot* plot, Raster raster, Curve curve, LineStyle style) {
    if (is_out_of_sight(curve)) {
        return;
    }
    const size_t count = sample_count(plot);
    float* tops = plot->scratch;
    float* bottoms = tops + count;
    float* ys = bottoms + count + MAX_RADIUS_SAMPLES;
    sample(curve, plot->height, ys, (int)count);
    for (int i = 1; i <= MAX_RADIUS_SAMPLES; i++) {
        ys[-i] = ys[0];
        ys[count - 1 + i] = ys[count - 1];
    }
    sweep(ys, count, 0.5F * style.width * plot->scale, tops, bottoms);

    const int dash = style.dash > 0.0F ? (int)ceilf(style.dash * plot->scale) : plot->width;
    const int period = dash + (int)ceilf(style.gap * plot->scale);
    for (int start = 0; start < plot->width; start += period) {
        for (int x = start; x < start + dash && x < plot->width; x++) {
            stroke_column(raster, x, tops + x * SAMPLES_PER_COLUMN,
                          bottoms + x * SAMPLES_PER_COLUMN, style.colour);
        }
    }
}
