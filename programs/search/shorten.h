/* Making a schedule that sampling found shorter, and with fewer changes of thread. */
#ifndef PROGRAMS_SEARCH_SHORTEN_H
#define PROGRAMS_SEARCH_SHORTEN_H

#include "programs/search/findings.h"

void shorten(struct findings *findings, enum program_property property);

#endif
