#include "cli/options.h"

#include "base/names.h"
#include "base/number.h"
#include "base/status.h"
#include "base/text.h"
#include "config.h"

#include <argp.h>
#include <assert.h>
#include <errno.h>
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
            die(STATUS_INVALID, "--%s=%s will not do: give a number from %lld to %lld%s", row->name,
                text, row->least, row->most,
                strchr(text, ',') ? ", with a point for decimals" : "");
    } else if (row->choice) {
        snprintf(what, sizeof what, "--%s value", row->name);
        *row->choice = (int)names_choose(text, row->choices, what);
    } else if (row->each) {
        row->each(text);
    } else {
        *row->text = text;
    }
}

/* The option that `typed` is probably a slip for, or NULL. */
static const char *nearest_option(const struct options *options, const char *typed)
{
    const char *names[MAX_OPTIONS + 3] = {"help", "version"};
    size_t count = 2;

    for (size_t i = 0; i < options->count; i++)
        if (options->rows[i].name)
            names[count++] = options->rows[i].name;
    return names_nearest(typed, names);
}

/* argp takes any start of a name, so long as only one option has it. Then the value is at fault. */
static void refuse_known(const struct options *options, const char *typed)
{
    const struct option_row *meant = NULL;
    char all[512] = "";
    int count = 0;

    for (const struct option_row *row = options->rows; row < options->rows + options->count;
         row++) {
        if (!row->name || strncmp(row->name, typed, strlen(typed)) != 0)
            continue;
        append(all, sizeof all, "%s--%s", count++ ? ", " : "", row->name);
        meant = row;
        if (strcmp(row->name, typed) == 0) {
            count = 1;
            break;
        }
    }
    if (count > 1)
        die(STATUS_INVALID, "--%s is short for more than one option; choose from: %s", typed, all);
    if (meant && meant->value)
        store(meant, "");
    if (meant)
        die(STATUS_INVALID, "--%s takes no value; leave out the '=' and what follows", meant->name);
}

/* argp knows only that something was wrong with this argument, so work out what. A word processor
 * may have turned its dashes into others, and then it comes here as an operand. */
void options_refuse(const struct options *options, const char *argument)
{
    const char *what = argument[0] == '-' ? "unknown option" : "unexpected argument";
    const char *start = argument + strspn(argument, "-–—−");
    char typed[64];

    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(start, "="), start);
    if (typed[0] && strspn(argument, "-") == 2)
        refuse_known(options, typed);

    const char *nearest = nearest_option(options, typed);
    if (nearest)
        die(STATUS_INVALID, "%s '%s'; did you mean --%s?", what, argument, nearest);
    die(STATUS_INVALID, "%s '%s'; 'run-problem %s --help' shows the usage", what, argument,
        options->command);
}

/* After a line that just fills the width, argp adds one that has only spaces. */
_Noreturn static void show_help(const struct argp *parser, const char *command)
{
    char name[128], *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);

    snprintf(name, sizeof name, "run-problem %s", command);
    if (stream)
        argp_help(parser, stream, ARGP_HELP_STD_HELP, name);
    if (!stream || fclose(stream) != 0 || !text)
        die(STATUS_FAILED, "malloc failed: %s", strerror(ENOMEM));
    for (char *rest = text, *line = strsep(&rest, "\n"); rest; line = strsep(&rest, "\n"))
        if (!line[0] || line[strspn(line, " ")])
            say("%s\n", line);
    free(text);
    exit((int)status_finish(STATUS_OK));
}

static error_t take(int key, char *text, struct argp_state *state)
{
    struct parse *parse = state->input;
    const struct options *options = parse->options;

    switch (key) {
    case KEY_HELP:
        show_help(state->root_argp, options->command);
    case KEY_VERSION:
        options_show_version();
    case ARGP_KEY_ARG:
        if (parse->operand_count == options->most_operands && text[0] == '-' && text[1])
            die(STATUS_INVALID, "unexpected argument '%s'; options go before any '--'", text);
        if (parse->operand_count == options->most_operands)
            options_refuse(options, text);
        parse->operands[parse->operand_count++] = text;
        break;
    case ARGP_KEY_ERROR:
        options_refuse(options, parse->unread < state->argc ? state->argv[parse->unread] : "");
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

struct option_row page_option(struct page *page)
{
    return (struct option_row){"html", "FILE", "also write a web page there; it needs no network",
                               .text = &page->path};
}
