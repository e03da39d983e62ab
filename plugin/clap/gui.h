// The editor under CLAP, in the host's window or in one of its own.
#ifndef KALM_PLUGIN_CLAP_GUI_H
#define KALM_PLUGIN_CLAP_GUI_H

#include <clap/ext/gui.h>
#include <clap/ext/timer-support.h>

extern const clap_plugin_gui_t gui_extension;
extern const clap_plugin_timer_support_t timer_extension;

#endif
