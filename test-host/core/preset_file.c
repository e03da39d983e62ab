// lilv has to be told a preset's URI, and takes half a file for a whole one. So serd looks first.
#include "core/preset_file.h"

#include <errno.h>
#include <lv2/presets/presets.h>
#include <serd/serd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    SerdEnv* env;
    SerdNode preset; // the first subject that applies to a plugin
    SerdNode see_also;
    SerdNode valued_port; // the last one
    bool has_several;
    bool lacks_prefix;
    bool has_bad_value;
    size_t symbol_count;
    size_t value_count;
    unsigned error_line;
} Survey;

static const char* text_of(const SerdNode* node) {
    return node->buf ? (const char*)node->buf : "";
}

static SerdStatus on_base(void* handle, const SerdNode* uri) {
    return serd_env_set_base_uri(((Survey*)handle)->env, uri);
}

static SerdStatus on_prefix(void* handle, const SerdNode* name, const SerdNode* uri) {
    return serd_env_set_prefix(((Survey*)handle)->env, name, uri);
}

static SerdStatus on_error(void* handle, const SerdError* error) {
    Survey* survey = handle;
    survey->error_line = survey->error_line ? survey->error_line : error->line;
    return SERD_SUCCESS;
}

static SerdStatus on_statement(void* handle, SerdStatementFlags flags, const SerdNode* graph,
                               const SerdNode* subject, const SerdNode* predicate,
                               const SerdNode* object, const SerdNode* datatype,
                               const SerdNode* language) {
    (void)flags, (void)graph, (void)language;
    Survey* survey = handle;
    SerdNode key = serd_env_expand_node(survey->env, predicate);
    survey->lacks_prefix |= !key.buf;
    // To Turtle, 12,5 is two values and "12" is no number.
    const bool is_value = strcmp(text_of(&key), LV2_PRESETS__value) == 0;
    survey->has_bad_value |=
        is_value && (!datatype || serd_node_equals(subject, &survey->valued_port));
    survey->symbol_count += strcmp(text_of(&key), LV2_CORE__symbol) == 0;
    if (is_value) {
        ++survey->value_count;
        serd_node_free(&survey->valued_port);
        survey->valued_port = serd_node_copy(subject);
    }
    if (strcmp(text_of(&key), LV2_CORE__appliesTo) == 0) {
        SerdNode uri = serd_env_expand_node(survey->env, subject);
        survey->has_several |= survey->preset.buf && !serd_node_equals(&uri, &survey->preset);
        serd_node_free(&survey->preset);
        survey->preset = uri;
    } else if (strcmp(text_of(&key), LILV_NS_RDFS "seeAlso") == 0 && !survey->see_also.buf) {
        survey->see_also = serd_env_expand_node(survey->env, object);
    }
    serd_node_free(&key);
    return SERD_SUCCESS;
}

static void survey_free(Survey* survey) {
    serd_node_free(&survey->preset);
    serd_node_free(&survey->see_also);
    serd_node_free(&survey->valued_port);
}

static bool survey_file(Survey* survey, const char* path, Failure* failure) {
    FILE* file = fopen(path, "rbe");
    if (!file) {
        return FAIL(failure, "%s", strerror(errno));
    }
    SerdNode base = serd_node_new_file_uri((const uint8_t*)path, NULL, NULL, true);
    survey->env = serd_env_new(&base);
    SerdReader* reader =
        serd_reader_new(SERD_TURTLE, survey, NULL, on_base, on_prefix, on_statement, NULL);
    serd_reader_set_strict(reader, true);
    serd_reader_set_error_sink(reader, on_error, survey);
    const SerdStatus status = serd_reader_read_file_handle(reader, file, base.buf);
    serd_reader_free(reader);
    serd_env_free(survey->env);
    serd_node_free(&base);
    fclose(file);
    if (survey->error_line) {
        return FAIL(failure, "is not a preset: line %u is not Turtle in UTF-8", survey->error_line);
    }
    if (status > SERD_FAILURE || survey->lacks_prefix) {
        return FAIL(failure, "is not a preset: it is not valid Turtle, or lacks a @prefix");
    }
    if (survey->has_bad_value) {
        return FAIL(failure, "a pset:value is not a number (write it without quotes, and decimals "
                             "with a point)");
    }
    if (survey->has_several) {
        return FAIL(failure, "holds several presets; put its bundle in ~/.lv2 and name one");
    }
    if (survey->preset.buf && survey->symbol_count != survey->value_count) {
        return FAIL(failure, "a port lacks its lv2:symbol or its pset:value; is one misspelt?");
    }
    return survey->preset.buf || FAIL(failure, "holds no LV2 preset");
}

static LilvState* load_file(Host* host, const char* path, Failure* failure) {
    Survey survey = {0};
    LilvState* state = NULL;
    if (survey_file(&survey, path, failure)) {
        LilvNode* uri = lilv_new_uri(host->world, text_of(&survey.preset));
        const int saved = stderr_mute();
        state = lilv_state_new_from_file(host->world, &host->map, uri, path);
        stderr_restore(saved);
        lilv_node_free(uri);
        failure_set(failure, "holds no LV2 preset");
    }
    survey_free(&survey);
    return state;
}

static LilvState* load_manifest(Host* host, const char* path, Failure* failure) {
    Survey survey = {0};
    LilvState* state = NULL;
    if (access(path, F_OK) != 0) {
        failure_set(failure, "is a folder, but no preset bundle: it has no manifest.ttl");
    } else if (survey_file(&survey, path, failure)) {
        char* file =
            survey.see_also.buf ? lilv_file_uri_parse(text_of(&survey.see_also), NULL) : NULL;
        state = load_file(host, file ? file : path, failure);
        lilv_free(file);
    }
    survey_free(&survey);
    return state;
}

LilvState* preset_file_load(Host* host, const char* path, Failure* failure) {
    char* real_path = realpath(path, NULL);
    struct stat status;
    LilvState* state = NULL;
    if (!real_path || stat(real_path, &status) != 0) {
        failure_set(failure, "%s", strerror(errno));
    } else if (S_ISDIR(status.st_mode)) {
        char* manifest = text_new("%s/manifest.ttl", real_path);
        state = load_manifest(host, manifest, failure);
        free(manifest);
    } else if (!S_ISREG(status.st_mode)) {
        failure_set(failure, "is neither a file nor a preset bundle");
    } else if (strcmp(strrchr(real_path, '/'), "/manifest.ttl") == 0) {
        state = load_manifest(host, real_path, failure);
    } else {
        state = load_file(host, real_path, failure);
    }
    free(real_path);
    return state;
}
