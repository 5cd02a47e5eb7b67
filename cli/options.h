/* Options as tables, on top of argp: each row says where its value goes and what it may be. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "views/html/page.h"

#include <stdbool.h>
#include <stddef.h>

/* Set exactly one of the destinations. A row with only `help` is a heading in --help. */
struct option_row {
    const char *name;
    const char *value; /* what --help calls its value; NULL for a flag */
    const char *help;

    bool *flag;
    int *integer;
    long long *big;
    double *real;
    const char **text;
    int *choice;                     /* an index into `choices` */
    void (*each)(const char *value); /* called for every use */

    long long least, most;      /* the range of `integer`, `big` or `real` */
    const char *too_few;        /* optional: why a whole number below `least` makes no sense */
    const char *const *choices; /* ends with NULL */
    bool *given;                /* optional: set if the option was used */
};

enum {
    MAX_OPTIONS = 64
};

struct options {
    const char *command;  /* as in "check mutex" */
    const char *operands; /* for the usage line, as in "FILE.c..." */
    const char *about;    /* for --help; what follows a \v goes under the options */
    int most_operands;
    struct option_row rows[MAX_OPTIONS];
    size_t count;
};

void options_add(struct options *options, struct option_row row);

/* --html */
struct option_row page_option(struct page *page);

/* Parse argv[1] onwards, answering --help and --version and dying of bad usage. It moves the
 * operands to argv[0] onwards, and returns how many there are. */
int options_parse(const struct options *options, int argc, char **argv);

/* Die of an argument that the command does not take. */
_Noreturn void options_refuse(const struct options *options, const char *argument);

_Noreturn void options_show_version(void);

#endif
