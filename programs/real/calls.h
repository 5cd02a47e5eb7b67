/* The real calls behind the model's. */
#ifndef PROGRAMS_REAL_CALLS_H
#define PROGRAMS_REAL_CALLS_H

#include "programs/real/channel.h"

/* Most are the C library's function of that name, with the program's own arguments. */
long real_call_make(const struct real_call *call);

#endif
