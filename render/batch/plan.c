#include "batch/plan.h"

#include "audio/reader.h"
#include "base/files.h"
#include "batch/clashes.h"

#include <errno.h>
#include <fts.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A file with such a name fails if it cannot be read. Any other is asked what it holds.
static const char other_sound[] =
    "aac ac3 amr ape awb dss ds2 dts eac3 gsm mp2 qta spx tta vox wma wv";
static const char other_video[] = "3g2 3gp 3gpp avi flv m2ts mpeg mpg mts mxf ogv wmv";

typedef struct {
    Plan* plan;
    const Options* options;
    char* folder;
    struct stat folder_status; // zeroed while it does not exist
} Planner;

// The extensions that suit an input's output; the first is the usual one.
static const char* extensions_for(const char* path, bool is_film, const Options* options) {
    const FormatRequest request = options->format;
    const Container* container = container_of_path(path);
    if (options->keeps_containers &&
        (container || is_film || path_has_extension(path, other_video))) {
        return container ? container->extensions : "mkv";
    }
    if (request.container) {
        return request.container->extensions;
    }
    const FileType* type = request.type ? request.type : format_of_path(path);
    return type ? type->extensions : "wav";
}

static char* name_output(const char* mirrored, bool is_film, const Options* options) {
    const char* extensions = extensions_for(mirrored, is_film, options);
    if (path_has_extension(mirrored, extensions)) {
        return text_new("%s", mirrored);
    }
    char* stem = path_without_extension(mirrored);
    char* output = text_new("%s.%.*s", stem, (int)strcspn(extensions, " "), extensions);
    free(stem);
    return output;
}

// Without a status, errno tells what is wrong with the input.
static void add_task(Planner* planner, const char* input, const char* relative_path,
                     const struct stat* status, bool is_film) {
    const char* cause = strerror(errno);
    Plan* plan = planner->plan;
    if (plan->count == plan->capacity) {
        plan->capacity = 2 * plan->capacity + 1;
        plan->tasks = reallocate(plan->tasks, plan->capacity, sizeof(Task));
    }
    Task* task = &plan->tasks[plan->count];
    *task = (Task){.input = text_new("%s", input),
                   .mirrored = text_new("%s/%s", planner->folder, relative_path),
                   .order = plan->count++};
    task->output = name_output(task->mirrored, is_film, planner->options);
    if (status) {
        task->device = status->st_dev;
        task->inode = status->st_ino;
        task->size_bytes = status->st_size;
    } else {
        task->problem = text_new("%s", cause);
    }
}

static bool is_output_folder(const Planner* planner, const struct stat* status) {
    return status->st_dev == planner->folder_status.st_dev &&
           status->st_ino == planner->folder_status.st_ino;
}

static bool is_named_as_media(const char* path) {
    return format_of_path(path) || container_of_path(path) ||
           path_has_extension(path, other_sound) || path_has_extension(path, other_video);
}

static void add_file(Planner* planner, const FTSENT* entry, const char* relative_path) {
    const char* path = entry->fts_path;
    Failure note;
    const Content content = is_named_as_media(path) ? CONTENT_SOUND : reader_content(path, &note);
    if (content != CONTENT_OTHER) {
        add_task(planner, path, relative_path, entry->fts_statp, content == CONTENT_FILM);
        return;
    }
    ++planner->plan->other_file_count;
    if (!planner->options->quiet) {
        failure_name(&note, "left out");
        failure_name(&note, path);
        fprintf(stderr, "%s\n", note.text);
    }
}

static void add_entry(Planner* planner, const FTSENT* entry, const char* relative_path) {
    const char* path = entry->fts_path;
    if (entry->fts_info == FTS_F) {
        add_file(planner, entry, relative_path);
    } else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
               entry->fts_info == FTS_NS ||
               (entry->fts_info == FTS_SLNONE && is_named_as_media(path))) {
        errno = entry->fts_errno ? entry->fts_errno : ENOENT;
        add_task(planner, path, relative_path, NULL, false);
    }
}

static int by_name(const FTSENT** first, const FTSENT** second) {
    return strcmp((*first)->fts_name, (*second)->fts_name);
}

// Follows links, but no circle of them. Hidden files include the "._" twins that macOS leaves.
static void add_folder(Planner* planner, const char* path, bool keeps_name) {
    char* roots[] = {path_without_end_slash(path), NULL};
    char* real_path = realpath(path, NULL);
    const char* name = path_name(roots[0]);
    name = real_path && strspn(name, ".") == strlen(name) ? path_name(real_path) : name;
    FTS* walk = fts_open(roots, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    for (FTSENT* entry = walk ? fts_read(walk) : NULL; entry; entry = fts_read(walk)) {
        const bool is_output =
            entry->fts_info == FTS_D && is_output_folder(planner, entry->fts_statp);
        planner->plan->is_among_inputs |= is_output;
        if (entry->fts_level > 0 && (entry->fts_name[0] == '.' || is_output)) {
            fts_set(walk, entry, FTS_SKIP);
            continue;
        }
        const char* below = entry->fts_path + strlen(roots[0]);
        below += *below == '/';
        char* relative_path = keeps_name ? text_new("%s/%s", name, below) : text_new("%s", below);
        add_entry(planner, entry, relative_path);
        free(relative_path);
    }
    if (walk) {
        fts_close(walk);
    }
    free(real_path);
    free(roots[0]);
}

static bool add_operands(Planner* planner, Failure* failure) {
    const Words* operands = &planner->options->operands;
    size_t folder_count = 0;
    struct stat status;
    for (size_t i = 0; i < operands->count; ++i) {
        if (stat(operands->items[i], &status) == 0 && S_ISDIR(status.st_mode)) {
            ++folder_count;
            if (is_output_folder(planner, &status)) {
                return FAIL(failure, "%s: is both an input and the output folder; choose another",
                            operands->items[i]);
            }
        }
    }
    for (size_t i = 0; i < operands->count; ++i) {
        const char* path = operands->items[i];
        const bool exists = stat(path, &status) == 0;
        if (exists && S_ISDIR(status.st_mode)) {
            add_folder(planner, path, folder_count > 1);
        } else {
            const bool is_film = exists && S_ISREG(status.st_mode) &&
                                 planner->options->keeps_containers && !is_named_as_media(path) &&
                                 reader_content(path, failure) == CONTENT_FILM;
            add_task(planner, path, path_name(path), exists ? &status : NULL, is_film);
        }
    }
    return planner->plan->count > 0 ||
           FAIL(failure, "%s: holds no audio files", operands->items[0]);
}

bool plan_make(Plan* plan, const Options* options, Failure* failure) {
    *plan = (Plan){0};
    Planner planner = {plan, options, path_without_end_slash(options->output_folder), {0}};
    const bool is_blocked = stat(planner.folder, &planner.folder_status) == 0 &&
                            !S_ISDIR(planner.folder_status.st_mode);
    const bool made = is_blocked
                          ? FAIL(failure, "%s: is a file, and -o takes a folder", planner.folder)
                          : add_operands(&planner, failure);
    free(planner.folder);
    if (made) {
        plan->count = clashes_settle(plan->tasks, plan->count);
    }
    return made;
}

void plan_release(Plan* plan) {
    for (size_t i = 0; i < plan->count; ++i) {
        task_release(&plan->tasks[i]);
    }
    free(plan->tasks);
}
