#include "job/preset_saving.h"

#include "base/files.h"
#include "core/presets.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BUNDLED_FILE_NAME "preset.ttl"

bool preset_saver_open(PresetSaver* saver, const Options* options, Target* preset, Target* manifest,
                       Failure* failure) {
    char* path = path_without_end_slash(options->save_preset_path);
    const bool is_bundle = path_has_extension(path, "lv2");
    *saver = (PresetSaver){.label = path_without_extension(path_name(path)), .path = path};
    if (is_bundle) {
        saver->new_folder = access(path, F_OK) != 0 ? text_new("%s", path) : NULL;
        saver->manifest_path = text_new("%s/manifest.ttl", path);
        saver->path = text_new("%s/" BUNDLED_FILE_NAME, path);
        free(path);
        // Ours is the only kind of bundle whose manifest can be replaced without loss.
        if (access(saver->manifest_path, F_OK) == 0 && access(saver->path, F_OK) != 0) {
            return FAIL(failure, "%s: is another program's bundle; choose a new name",
                        options->save_preset_path);
        }
        if (!path_make_parents(saver->path, failure) ||
            !target_open(manifest, saver->manifest_path, options->force, NULL, failure)) {
            return false;
        }
    }
    return target_open(preset, saver->path, options->force, NULL, failure);
}

static bool write_and_free(Target* target, char* text, Failure* failure) {
    const bool written = target_write(target, text, strlen(text), failure);
    free(text);
    return written;
}

bool preset_saver_write(const PresetSaver* saver, const Recipe* recipe, Effect* effect,
                        Target* preset, Target* manifest, Failure* failure) {
    LilvState* state = effect_save(effect);
    char* turtle = preset_to_turtle(recipe->host, state, saver->label);
    lilv_state_free(state);
    return write_and_free(preset, turtle, failure) &&
           (!saver->manifest_path ||
            write_and_free(manifest, preset_manifest(recipe->plugin_uri, BUNDLED_FILE_NAME),
                           failure));
}

void preset_saver_release(PresetSaver* saver) {
    if (saver->new_folder) {
        rmdir(saver->new_folder); // succeeds only if nothing was published in it
    }
    free(saver->new_folder);
    free(saver->manifest_path);
    free(saver->path);
    free(saver->label);
}
