// The editor's size, and parts of its canvas.
#ifndef KALM_EDITOR_PIXELS_H
#define KALM_EDITOR_PIXELS_H

// At scale 1. On a smaller canvas than the least, everything shrinks.
enum {
    EDITOR_WIDTH = 960,
    EDITOR_HEIGHT = 620,
    EDITOR_LEAST_WIDTH = 900,
    EDITOR_LEAST_HEIGHT = 520,
};

typedef struct {
    int x;
    int y;
    int width;
    int height;
} PixelBox;

#endif
