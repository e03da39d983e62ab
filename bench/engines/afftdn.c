// FFmpeg's afftdn filter through libavfilter. The argument holds the filter's options.
#include "backend.h"

#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCKS_PER_SECOND = 80, // the filter's own hop
};

typedef struct {
    AVFilterGraph* graph;
    AVFilterContext* source;
    AVFilterContext* sink;
    AVFrame* input;
    AVFrame* output;
} Afftdn;

static void destroy(void* state) {
    Afftdn* self = state;
    av_frame_free(&self->input);
    av_frame_free(&self->output);
    avfilter_graph_free(&self->graph);
    free(self);
}

static AVFilterContext* add_filter(AVFilterGraph* graph, const char* name, const char* options) {
    AVFilterContext* filter = NULL;
    avfilter_graph_create_filter(&filter, avfilter_get_by_name(name), name, options, NULL, graph);
    return filter;
}

static bool build_graph(Afftdn* self, const EngineConfig* config) {
    char format[96];
    snprintf(format, sizeof format, "sample_rate=%u:sample_fmt=fltp:channel_layout=mono",
             (unsigned)config->rate_hz);
    self->graph->nb_threads = 1;
    self->source = add_filter(self->graph, "abuffer", format);
    AVFilterContext* denoiser = add_filter(self->graph, "afftdn", config->argument);
    self->sink = add_filter(self->graph, "abuffersink", NULL);
    return self->source && denoiser && self->sink &&
           avfilter_link(self->source, 0, denoiser, 0) == 0 &&
           avfilter_link(denoiser, 0, self->sink, 0) == 0 &&
           avfilter_graph_config(self->graph, NULL) >= 0 &&
           av_buffersink_get_format(self->sink) == AV_SAMPLE_FMT_FLTP;
}

static bool allocate_input(AVFrame* input, uint32_t rate_hz, uint32_t block_frames) {
    input->format = AV_SAMPLE_FMT_FLTP;
    input->sample_rate = (int)rate_hz;
    input->nb_samples = (int)block_frames;
    input->pts = 0;
    av_channel_layout_default(&input->ch_layout, 1);
    return av_frame_get_buffer(input, 0) == 0;
}

static void* create(const EngineConfig* config, uint32_t* block_frames) {
    Afftdn* self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    *block_frames = config->rate_hz / BLOCKS_PER_SECOND;
    self->graph = avfilter_graph_alloc();
    self->input = av_frame_alloc();
    self->output = av_frame_alloc();
    if (!self->graph || !self->input || !self->output || !build_graph(self, config) ||
        !allocate_input(self->input, config->rate_hz, *block_frames)) {
        destroy(self);
        return NULL;
    }
    return self;
}

static bool process(void* state, const float* const* inputs, float* const* outputs,
                    size_t frame_count) {
    Afftdn* self = state;
    if (av_frame_make_writable(self->input) < 0) {
        return false;
    }
    memcpy(self->input->data[0], inputs[0], frame_count * sizeof(float));
    if (av_buffersrc_write_frame(self->source, self->input) < 0 ||
        av_buffersink_get_frame(self->sink, self->output) < 0) {
        return false;
    }
    self->input->pts += (int64_t)frame_count;
    const bool is_whole = (size_t)self->output->nb_samples == frame_count;
    if (is_whole) {
        memcpy(outputs[0], self->output->data[0], frame_count * sizeof(float));
    }
    av_frame_unref(self->output);
    return is_whole;
}

// The window is three hops long.
static uint32_t latency_frames(const void* state) {
    const Afftdn* self = state;
    return 2 * (uint32_t)self->input->nb_samples;
}

const Backend afftdn_backend = {"afftdn", false, create, destroy, process, latency_frames, NULL};
