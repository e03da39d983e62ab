#include "filter_tree.h"

void filter_tree_start(FilterTree* tree, KernelLevel level, const float* prototype,
                       size_t tap_count, size_t band_count) {
    *tree = (FilterTree){.level = level, .tap_count = tap_count, .band_count = band_count};
    const size_t last = tap_count - 1;
    for (size_t tap = 0; tap < tap_count; ++tap) {
        tree->analysis[0][tap] = prototype[tap];
        tree->analysis[1][tap] = tap % 2 ? -prototype[last - tap] : prototype[last - tap];
    }
    // Synthesis is analysis reversed in time, which cancels the aliasing.
    for (size_t tap = 0; tap < tap_count; ++tap) {
        for (size_t parity = 0; parity < 2; ++parity) {
            tree->synthesis[parity][tap] = tree->analysis[tap % 2][last - tap / 2 * 2 - parity];
        }
    }
    for (size_t i = 1; i < band_count; ++i) {
        TreeNode* node = &tree->nodes[i];
        history_start(&node->input, node->storage[0], tap_count);
        history_start(&node->bands, node->storage[1], tap_count);
    }
}

// Turns count samples into their low band followed by their high band.
static void split(const FilterTree* tree, TreeNode* node, float* samples, size_t count) {
    float halves[TREE_MAX_BANDS];
    for (size_t i = 0; i < count / 2; ++i) {
        history_push(&node->input, samples[2 * i]);
        const float* window = history_push(&node->input, samples[2 * i + 1]);
        halves[i] = KERNEL_CALL(tree->level, array_dot, window, tree->analysis[0], tree->tap_count);
        halves[count / 2 + i] =
            KERNEL_CALL(tree->level, array_dot, window, tree->analysis[1], tree->tap_count);
    }
    memcpy(samples, halves, count * sizeof *samples);
}

static void merge(const FilterTree* tree, TreeNode* node, float* samples, size_t count) {
    float merged[TREE_MAX_BANDS];
    for (size_t i = 0; i < count / 2; ++i) {
        history_push(&node->bands, samples[count / 2 + i]);
        const float* window = history_push(&node->bands, samples[i]);
        merged[2 * i] =
            KERNEL_CALL(tree->level, array_dot, window, tree->synthesis[0], tree->tap_count);
        merged[2 * i + 1] =
            KERNEL_CALL(tree->level, array_dot, window, tree->synthesis[1], tree->tap_count);
    }
    memcpy(samples, merged, count * sizeof *samples);
}

bool filter_tree_push(FilterTree* tree, float sample) {
    tree->block[tree->position] = sample;
    if (++tree->position < tree->band_count) {
        return false;
    }
    for (size_t width = 1; width < tree->band_count; width *= 2) {
        const size_t count = tree->band_count / width;
        for (size_t i = 0; i < width; ++i) {
            split(tree, &tree->nodes[width + i], tree->block + i * count, count);
        }
    }
    for (size_t band = 0; band < tree->band_count; ++band) {
        tree->bands[band] = tree->block[filter_tree_leaf(band)];
    }
    return true;
}

static void synthesise(FilterTree* tree) {
    for (size_t band = 0; band < tree->band_count; ++band) {
        tree->block[filter_tree_leaf(band)] = tree->bands[band];
    }
    for (size_t width = tree->band_count / 2; width > 0; width /= 2) {
        const size_t count = tree->band_count / width;
        for (size_t i = 0; i < width; ++i) {
            merge(tree, &tree->nodes[width + i], tree->block + i * count, count);
        }
    }
}

float filter_tree_pull(FilterTree* tree) {
    if (tree->position == tree->band_count) {
        synthesise(tree);
        tree->position = 0;
    }
    return tree->block[tree->position];
}
