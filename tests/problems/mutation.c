#include "tests/problems/mutation.h"

#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <ctype.h>
#include <regex.h>

enum {
    MAX_LINES = 512,
    MAX_GROUPS = 4,
};

/* A line that is one call, as in `lab_sem_post(&full);`. */
#define CALL "^[a-z_]+\\(.*\\);$"

/* A line that keeps what a call returns. The group is the variable. */
#define DECLARATION "^const int ([a-z_]+) = [a-z_]+\\(.*\\);$"

/* Lines that a check cannot tell from nothing, or that matter only under options of their own. */
#define NO_STEP "^lab_(pause|fence|took_fork|doorway_done|word_label|repair)\\(|lab_closing"

/* Replaces what the first group of `pattern` matches, once for each place where it matches. */
static const struct replacement {
    const char *name;
    unsigned weight;
    const char *function; /* a pattern for the function's first line; NULL is any but init */
    const char *pattern;
    const char *text; /* in which @ stands for what was matched */
} replacements[] = {
    {"drop", 3, NULL, "(" CALL ")", "{ /* @ */ }"},
    {"skip-once", 1, "int item\\)", "(" CALL ")", "{ if (item != 2) @ }"},
    {"skip-for-one", 1, "int me\\)", "(" CALL ")", "{ if (me != 1) @ }"},
    {"while-to-if", 6, NULL, "^(while) \\(", "if"},
    {"broadcast-to-signal", 12, NULL, "lab_cond_(broadcast)", "signal"},
    {"wake-one", 12, NULL, "(LAB_EVERYONE)", "1"},
    {"first-value", 2, " init\\(", "^lab_sem_init\\([^,]*, ([^,]*),", "@ + 1"},
    {"first-value", 2, " init\\(", "^lab_sem_init\\([^,]*, ([^0,][^,]*),", "@ - 1"},
    {"first-value", 1, " init\\(", "^lab_word_init\\([^,]*, ([^,]*),", "@ + 1"},
    {"comparison", 1, NULL, " (==) ", "!="},
    {"comparison", 1, NULL, " (!=) ", "=="},
    {"comparison", 2, NULL, " ([<>]) ", "@="},
    {"comparison", 2, NULL, " [<>](=) ", ""},
    {"condition", 2, NULL, " (&&)", "||"},
    {"condition", 2, NULL, " (\\|\\|)", "&&"},
    {"constant", 1, NULL, "[ (](0)[^0-9]", "1"},
    {"constant", 1, NULL, "[ (](1)[^0-9]", "2"},
    {"constant", 1, NULL, " (true)[,);]", "false"},
    {"constant", 1, NULL, " (false)[,);]", "true"},
    {"one-fewer", 2, NULL, "< (lab_[a-z]+\\(\\));", "@ - 1"},
};

enum {
    SWAP_WEIGHT = 2
};

struct line {
    const char *code;     /* without its indentation and its comment */
    const char *function; /* the first line of the function whose body it is in, or NULL */
    size_t indent;
    int number;
};

struct mutant_list {
    struct mutant *mutants;
    size_t count;
};

static bool find(const char *pattern, const char *text, int flags, regmatch_t groups[MAX_GROUPS])
{
    regex_t regex;

    ck_assert_int_eq(regcomp(&regex, pattern, REG_EXTENDED), 0);

    const bool found = regexec(&regex, text, MAX_GROUPS, groups, flags) == 0;
    regfree(&regex);
    return found;
}

static bool matches(const char *pattern, const char *text)
{
    regmatch_t groups[MAX_GROUPS];

    return find(pattern, text, 0, groups);
}

/* The first group of the pattern, or NULL if it does not match. */
static const char *group_of(const char *pattern, const char *text)
{
    regmatch_t groups[MAX_GROUPS];

    if (!find(pattern, text, 0, groups))
        return NULL;
    return text_of("%.*s", groups[1].rm_eo - groups[1].rm_so, text + groups[1].rm_so);
}

/* A copy in which comments are spaces, so that everything else keeps its line and column. */
static char *without_comments(const char *source)
{
    char *const text = text_of("%s", source);

    for (char *at = strstr(text, "/*"); at; at = strstr(at, "/*")) {
        const char *const end = strstr(at + 2, "*/");

        ck_assert_ptr_nonnull(end);
        for (; at < end + 2; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
    return text;
}

/* The lines of code inside functions. A check never calls `close`, so that one is left out. */
static size_t split_lines(const char *source, struct line lines[MAX_LINES])
{
    char *rest = without_comments(source);
    const char *function = NULL;
    size_t count = 0;

    for (int number = 1; rest; number++) {
        char *const text = strsep(&rest, "\n");

        for (char *end = strchr(text, '\0'); end > text && isspace((unsigned char)end[-1]); end--)
            end[-1] = '\0';

        const size_t indent = strspn(text, " ");
        if (matches("^static .*\\(", text) && !strstr(text, " close")) {
            function = text;
        } else if (text[0] == '}') {
            function = NULL;
        } else if (function && indent > 0 && !matches(NO_STEP, text + indent)) {
            ck_assert_uint_lt(count, MAX_LINES);
            lines[count++] = (struct line){text + indent, function, indent, number};
        }
    }
    return count;
}

static bool has_name(const struct mutant_list *list, const char *name)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->mutants[i].name, name) == 0)
            return true;
    return false;
}

static struct mutant *add_mutant(struct mutant_list *list, const struct line *line,
                                 const char *operator_name, unsigned weight, const char *code)
{
    const char *const function = group_of("([a-z_]+)\\(", line->function);
    const char *const stem = text_of("%s %s: %s", function, operator_name, code);
    const char *name = stem;

    for (int repeat = 2; has_name(list, name); repeat++)
        name = text_of("%s #%d", stem, repeat);
    ck_assert_msg(!strpbrk(code, "'\\"), "cannot quote for sed: %s", code);
    ck_assert_uint_lt(list->count, MAX_MUTANTS_PER_FILE);
    list->mutants[list->count] =
        (struct mutant){name, text_of("-e '%dc %s'", line->number, code), weight};
    return &list->mutants[list->count++];
}

static bool is_in_init(const struct line *line)
{
    return strstr(line->function, " init(") != NULL;
}

static void add_replacements(struct mutant_list *list, const struct line *line,
                             const struct replacement *rule)
{
    regmatch_t groups[MAX_GROUPS];

    if (rule->function ? !matches(rule->function, line->function) : is_in_init(line))
        return;
    for (int from = 0; find(rule->pattern, line->code + from, from ? REG_NOTBOL : 0, groups);
         from += groups[1].rm_eo) {
        const int start = from + groups[1].rm_so, end = from + groups[1].rm_eo;
        const char *const at = strchr(rule->text, '@');
        const char *const text = at ? text_of("%.*s%.*s%s", (int)(at - rule->text), rule->text,
                                              end - start, line->code + start, at + 1)
                                    : rule->text;

        add_mutant(list, line, rule->name, rule->weight,
                   text_of("%.*s%s%s", start, line->code, text, line->code + end));
    }
}

static bool is_statement(const struct line *line)
{
    return matches(CALL, line->code) || matches(DECLARATION, line->code);
}

/* Both statements go on the first one's line, so that later lines keep their numbers. */
static void add_swap(struct mutant_list *list, const struct line *first, const struct line *second)
{
    if (first->function != second->function || first->indent != second->indent ||
        is_in_init(first) || !is_statement(first) || !is_statement(second))
        return;

    const char *const variable = group_of(DECLARATION, first->code);
    if (variable && strstr(second->code, variable))
        return;

    struct mutant *const mutant =
        add_mutant(list, first, "swap", SWAP_WEIGHT, text_of("%s %s", second->code, first->code));
    mutant->edit = text_of("%s -e '%ds/.*//'", mutant->edit, second->number);
}

size_t mutate(const char *source, struct mutant mutants[MAX_MUTANTS_PER_FILE])
{
    struct line lines[MAX_LINES];
    struct mutant_list list = {mutants, 0};
    const size_t count = split_lines(source, lines);

    for (size_t i = 0; i < count; i++) {
        for (size_t rule = 0; rule < COUNT_OF(replacements); rule++)
            add_replacements(&list, &lines[i], &replacements[rule]);
        if (i + 1 < count)
            add_swap(&list, &lines[i], &lines[i + 1]);
    }
    return list.count;
}
