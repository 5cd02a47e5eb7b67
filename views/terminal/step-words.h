/* The sentences that the screen and the plain lines of --step share. */
#ifndef VIEWS_TERMINAL_STEP_WORDS_H
#define VIEWS_TERMINAL_STEP_WORDS_H

#include "model/control.h"
#include "views/terminal/panels.h"

/* What a task does next, or why it cannot move. */
void describe_next(const struct story *story, int task, char text[LINE_SIZE]);

/* "worker 1: reads turn = 0; enters" */
void describe_step(const struct story *story, size_t number, char text[LINE_SIZE]);

/* What lies ahead, or that it is all over; or "". `forward` names the key that goes on. */
void describe_outlook(const struct step_control *control, const char *forward,
                      char text[LINE_SIZE]);

#endif
