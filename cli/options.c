#include "cli/options.h"

#include "cli/names.h"
#include "cli/number.h"
#include "cli/status.h"
#include "config.h"

#include <argp.h>
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEY_HELP = 'h',
    KEY_VERSION = 'V',
    KEY_FIRST_ROW = 0x100,
};

struct parse {
    const struct options *options;
    char **operands;
    int operand_count;
    int unread; /* the first argument that has not been accepted */
};

void options_show_version(void)
{
    puts("run-problem (" PACKAGE_NAME ") " PACKAGE_VERSION);
    exit((int)status_finish(STATUS_OK));
}

void options_add(struct options *options, struct option_row row)
{
    assert(options->count < MAX_OPTIONS);
    options->rows[options->count++] = row;
}

static long long whole_number(const struct option_row *row, const char *text)
{
    long long value;

    if (parse_integer(text, row->least, row->most, &value))
        return value;

    const bool explained = row->too_few && parse_integer(text, 0, row->least, &value);
    die(STATUS_INVALID, "--%s=%s will not do%s%s: give a whole number from %lld to %lld", row->name,
        text, explained ? ", because " : "", explained ? row->too_few : "", row->least, row->most);
}

static void store(const struct option_row *row, const char *text)
{
    char what[64];

    if (row->given)
        *row->given = true;
    if (row->flag) {
        *row->flag = true;
    } else if (!*text) {
        die(STATUS_INVALID, "--%s needs a value, as in --%s=%s", row->name, row->name, row->value);
    } else if (row->integer) {
        *row->integer = (int)whole_number(row, text);
    } else if (row->big) {
        *row->big = whole_number(row, text);
    } else if (row->real) {
        if (!parse_real(text, (double)row->least, (double)row->most, row->real))
            die(STATUS_INVALID, "--%s=%s will not do: give a number from %lld to %lld", row->name,
                text, row->least, row->most);
    } else if (row->choice) {
        snprintf(what, sizeof what, "--%s value", row->name);
        *row->choice = (int)names_choose(text, row->choices, what);
    } else if (row->each) {
        row->each(text);
    } else {
        *row->text = text;
    }
}

/* argp knows only that something was wrong with this argument, so work out what. */
_Noreturn static void refuse(const struct options *options, const char *argument)
{
    const char *names[MAX_OPTIONS + 1] = {0};
    const char *start = argument + strspn(argument, "-");
    char typed[64];
    size_t count = 0;

    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(start, "="), start);
    for (const struct option_row *row = options->rows; row < options->rows + options->count;
         row++) {
        if (!row->name)
            continue;
        names[count++] = row->name;
        if (start != argument + 2 || strcmp(row->name, typed) != 0)
            continue;
        if (row->value)
            store(row, "");
        die(STATUS_INVALID, "--%s takes no value; leave out the '=' and what follows", typed);
    }

    const char *nearest = names_nearest(typed, names);
    if (nearest)
        die(STATUS_INVALID, "unknown option '%s'; did you mean --%s?", argument, nearest);
    die(STATUS_INVALID, "unknown option '%s'; 'run-problem %s --help' lists the options", argument,
        options->command);
}

static error_t take(int key, char *text, struct argp_state *state)
{
    struct parse *parse = state->input;
    const struct options *options = parse->options;
    char name[128];

    switch (key) {
    case KEY_HELP:
        snprintf(name, sizeof name, "run-problem %s", options->command);
        argp_help(state->root_argp, stdout, ARGP_HELP_STD_HELP, name);
        exit((int)status_finish(STATUS_OK));
    case KEY_VERSION:
        options_show_version();
    case ARGP_KEY_ARG:
        if (parse->operand_count == options->most_operands)
            die(STATUS_INVALID, "unexpected argument '%s'; 'run-problem %s --help' shows the usage",
                text, options->command);
        parse->operands[parse->operand_count++] = text;
        break;
    case ARGP_KEY_ERROR:
        refuse(options, parse->unread < state->argc ? state->argv[parse->unread] : "");
    default:
        if (key < KEY_FIRST_ROW || key >= KEY_FIRST_ROW + (int)options->count)
            return ARGP_ERR_UNKNOWN;
        store(&options->rows[key - KEY_FIRST_ROW], text);
    }
    parse->unread = state->next;
    return 0;
}

int options_parse(const struct options *options, int argc, char **argv)
{
    struct argp_option table[MAX_OPTIONS + 3] = {0};
    struct parse parse = {.options = options, .operands = argv, .unread = 1};
    size_t count = 0;

    for (; count < options->count; count++) {
        const struct option_row *row = &options->rows[count];

        table[count] = (struct argp_option){.name = row->name,
                                            .key = row->name ? KEY_FIRST_ROW + (int)count : 0,
                                            .arg = row->value,
                                            .doc = row->help};
    }
    table[count++] = (struct argp_option){"help", KEY_HELP, NULL, 0, "show this help", -1};
    table[count] = (struct argp_option){"version", KEY_VERSION, NULL, 0, "show the version", -1};

    const struct argp parser = {
        .options = table, .parser = take, .args_doc = options->operands, .doc = options->about};
    const error_t trouble =
        argp_parse(&parser, argc, argv, ARGP_NO_ERRS | ARGP_NO_HELP | ARGP_IN_ORDER, NULL, &parse);
    if (trouble)
        die(STATUS_FAILED, "argp_parse failed: %s", strerror(trouble));
    return parse.operand_count;
}
