// Pugl, by the names that it has today. The copy in DPF 1.6 and 1.7 has older ones, and the build
// defines KALM_OLD_PUGL for it.
#ifndef KALM_EDITOR_PUGL_NAMES_H
#define KALM_EDITOR_PUGL_NAMES_H

#include <pugl/pugl.h>

#ifdef KALM_OLD_PUGL
#define puglSetParent puglSetParentWindow
#define puglGetParent puglGetParentWindow
#define puglSetWorldString(world, class_name_key, name) puglSetClassName(world, name)
#define puglSetViewString(view, title_key, title) puglSetWindowTitle(view, title)
#define puglShow(view, command) puglShow(view)
#define puglObscureRegion(view, x, y, width, height)                                               \
    puglPostRedisplayRect(view, (PuglRect){x, y, width, height})
#define PUGL_SET_SIZE(view, width, height) puglSetSize(view, width, height)
#else
#define PUGL_SET_SIZE(view, width, height) puglSetSizeHint(view, PUGL_CURRENT_SIZE, width, height)
#endif

#endif
