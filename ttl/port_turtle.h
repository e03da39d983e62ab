// Prints one port's Turtle to standard output.
#ifndef KALM_TTL_PORT_TURTLE_H
#define KALM_TTL_PORT_TURTLE_H

#include "description.h"

// Leaves the port's description open, for the caller to add to and close.
void open_port(const Plugin* plugin, const char* classes, size_t index, const char* symbol,
               const char* name);

// Adds the comment, properties, unit and range of a control or a meter.
void close_control_port(const Port* port);

#endif
