/* Commands that can be pasted into a shell. */
#ifndef BASE_SHELL_H
#define BASE_SHELL_H

#include "base/json.h"

/* A word as a shell needs it, quoted only if it must be. Free the result. */
char *shell_word(const char *word);

/* Add "--NAME=VALUE" to an array for each member of an object, or "--NAME" where it is true. */
void shell_add_options(json_t *arguments, json_t *options);

/* A program's name, a verb unless that is NULL, and an array of arguments. Free the result. */
char *shell_command(const char *program, const char *verb, const json_t *arguments);

/* Print one for this program, indented, on a line of its own. */
void say_command(const char *verb, const json_t *arguments);

#endif
