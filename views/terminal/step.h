/* --step: the user is the scheduler. Each of these returns when the keys end, or the run does. */
#ifndef VIEWS_TERMINAL_STEP_H
#define VIEWS_TERMINAL_STEP_H

#include "model/control.h"

/* Open the screen with a first frame, since the start can take a moment; and then work on it. */
void step_open_screen(const struct heading *heading);
void step_on_screen(struct step_control *control);

/* Keys from standard input, and plain lines in reply. If it is `quiet`, only refusals are told. */
void step_on_lines(struct step_control *control, bool quiet);

#endif
