// C11 does not name it.
#ifndef KALM_PI_H
#define KALM_PI_H

#define KALM_PI 3.14159265358979323846

#endif
