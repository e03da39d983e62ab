#include "core/lv2_features.h"

#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/log/log.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/state/state.h>
#include <lv2/worker/worker.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEATURE_COUNT = 8,
};

typedef struct {
    uint32_t size;
    void* data;
} Response;

struct Features {
    float rate_hz;
    int32_t min_block_frames;
    int32_t max_block_frames;
    LV2_Options_Option options[5];
    LV2_Worker_Schedule schedule;
    LV2_Log_Log log;
    LV2_URID error_type;
    char logged_error[512];
    LV2_Feature offered[FEATURE_COUNT];
    const LV2_Feature* list[FEATURE_COUNT + 1];
    LV2_Handle plugin;
    const LV2_Worker_Interface* worker;
    Response* responses;
    size_t response_count;
};

static LV2_Worker_Status queue_response(LV2_Worker_Respond_Handle handle, uint32_t size,
                                        const void* data) {
    Features* features = handle;
    const Response response = {size, allocate(size, 1)};
    if (size > 0) {
        memcpy(response.data, data, size);
    }
    features->responses =
        reallocate(features->responses, features->response_count + 1, sizeof response);
    features->responses[features->response_count++] = response;
    return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status work_now(LV2_Worker_Schedule_Handle handle, uint32_t size,
                                  const void* data) {
    Features* features = handle;
    if (!features->worker) {
        return LV2_WORKER_ERR_UNKNOWN;
    }
    return features->worker->work(features->plugin, queue_response, features, size, data);
}

LV2_LOG_FUNC(3, 0)
static int log_list(LV2_Log_Handle handle, LV2_URID type, const char* format, va_list arguments) {
    Features* features = handle;
    if (type != features->error_type) {
        return 0;
    }
    return vsnprintf(features->logged_error, sizeof features->logged_error, format, arguments);
}

LV2_LOG_FUNC(3, 4)
static int log_values(LV2_Log_Handle handle, LV2_URID type, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = log_list(handle, type, format, arguments);
    va_end(arguments);
    return length;
}

static LV2_Options_Option option(Host* host, const char* key, const char* type, const void* value) {
    return (LV2_Options_Option){.context = LV2_OPTIONS_INSTANCE,
                                .key = host->map.map(host, key),
                                .size = sizeof(int32_t),
                                .type = host->map.map(host, type),
                                .value = value};
}

Features* features_new(Host* host, double rate_hz, uint32_t max_block_frames) {
    Features* features = allocate(1, sizeof *features);
    features->rate_hz = (float)rate_hz;
    features->max_block_frames = (int32_t)max_block_frames;
    features->schedule = (LV2_Worker_Schedule){features, work_now};
    features->log = (LV2_Log_Log){features, log_values, log_list};
    features->error_type = host->map.map(host, LV2_LOG__Error);

    LV2_Options_Option* options = features->options;
    const int32_t* most = &features->max_block_frames;
    const int32_t* least = &features->min_block_frames;
    options[0] = option(host, LV2_PARAMETERS__sampleRate, LV2_ATOM__Float, &features->rate_hz);
    options[1] = option(host, LV2_BUF_SIZE__minBlockLength, LV2_ATOM__Int, least);
    options[2] = option(host, LV2_BUF_SIZE__maxBlockLength, LV2_ATOM__Int, most);
    options[3] = option(host, LV2_BUF_SIZE__nominalBlockLength, LV2_ATOM__Int, most);

    const LV2_Feature offered[FEATURE_COUNT] = {
        {LV2_URID__map, &host->map},         {LV2_URID__unmap, &host->unmap},
        {LV2_OPTIONS__options, options},     {LV2_WORKER__schedule, &features->schedule},
        {LV2_LOG__log, &features->log},      {LV2_BUF_SIZE__boundedBlockLength, NULL},
        {LV2_STATE__loadDefaultState, NULL}, {LV2_CORE__inPlaceBroken, NULL},
    };
    for (size_t i = 0; i < FEATURE_COUNT; ++i) {
        features->offered[i] = offered[i];
        features->list[i] = &features->offered[i];
    }
    return features;
}

void features_free(Features* features) {
    for (size_t i = 0; i < features->response_count; ++i) {
        free(features->responses[i].data);
    }
    free(features->responses);
    free(features);
}

const LV2_Feature* const* features_list(const Features* features) {
    return features->list;
}

bool features_suffice(const Features* features, const LilvPlugin* plugin, Failure* failure) {
    bool suffice = true;
    LilvNodes* required = lilv_plugin_get_required_features(plugin);
    LILV_FOREACH(nodes, i, required) {
        const char* uri = lilv_node_as_string(lilv_nodes_get(required, i));
        bool offered = strcmp(uri, LV2_CORE__hardRTCapable) == 0;
        for (size_t k = 0; k < FEATURE_COUNT; ++k) {
            offered |= strcmp(uri, features->offered[k].URI) == 0;
        }
        if (!offered) {
            suffice = FAIL(failure, "%s needs %s, which this host lacks", plugin_uri(plugin), uri);
        }
    }
    lilv_nodes_free(required);
    return suffice;
}

bool features_take_error(Features* features, Failure* failure) {
    char* error = features->logged_error;
    if (!*error) {
        return false;
    }
    failure_set(failure, "%.*s", (int)strcspn(error, "\n"), error);
    *error = '\0';
    return true;
}

void features_attach(Features* features, LilvInstance* instance) {
    features->plugin = lilv_instance_get_handle(instance);
    features->worker = lilv_instance_get_extension_data(instance, LV2_WORKER__interface);
}

void features_end_run(Features* features) {
    if (!features->worker) {
        return;
    }
    for (size_t i = 0; i < features->response_count; ++i) {
        const Response response = features->responses[i];
        features->worker->work_response(features->plugin, response.size, response.data);
        free(response.data);
    }
    features->response_count = 0;
    if (features->worker->end_run) {
        features->worker->end_run(features->plugin);
    }
}
