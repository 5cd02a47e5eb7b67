/* Marks as JUnit XML, for GitLab and Jenkins: a suite for each hand-in, and a case for each
 * property. A failure to write stays on the stream. */
#include "views/grade/grade.h"
#include "views/grade/row.h"

#include <string.h>

/* The text has no control characters. XML forbids U+FFFE and U+FFFF too. */
static void write_escaped(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0) {
            (void)fputc('?', stream);
            text += 2;
        } else if (strchr("&<>\"", *text)) {
            (void)fprintf(stream, "&#%d;", *text);
        } else {
            (void)fputc(*text, stream);
        }
    }
}

static void write_attribute(FILE *stream, const char *name, const char *value)
{
    (void)fprintf(stream, " %s=\"", name);
    write_escaped(stream, value);
    (void)fputc('"', stream);
}

/* The end of a testcase element. GitLab shows only the text, and Jenkins the message as well. */
static void write_finding(FILE *stream, struct arena *arena, const struct mark *mark,
                          const struct criterion *criterion)
{
    static const char *const elements[] = {[FINDING_VIOLATED] = "failure",
                                           [FINDING_REFUSED] = "error",
                                           [FINDING_UNDECIDED] = "skipped"};
    const struct finding finding = finding_of(arena, mark, criterion);

    if (finding.kind == FINDING_HOLDS) {
        (void)fputs("/>\n", stream);
        return;
    }
    (void)fprintf(stream, ">\n      <%s message=\"%s %s\">", elements[finding.kind],
                  criterion->name, finding.words);
    write_escaped(stream,
                  finding.kind == FINDING_REFUSED ? row_error(arena, mark) : finding.detail);
    (void)fprintf(stream, "</%s>\n    </testcase>\n", elements[finding.kind]);
}

static void write_suite(FILE *stream, const struct marks *marks, const struct mark *mark,
                        const char *name)
{
    const struct criterion *const end = marks->criteria + marks->criterion_count;
    const char *const problem = json_text_at(marks->request, "problem");
    struct arena arena = {0};
    int counts[FINDING_UNDECIDED + 1] = {0}, tests = 0;

    for (const struct criterion *criterion = marks->criteria; criterion < end; criterion++) {
        counts[finding_of(&arena, mark, criterion).kind] += is_tested(criterion);
        tests += is_tested(criterion);
    }
    (void)fputs("  <testsuite", stream);
    write_attribute(stream, "name", name);
    (void)fprintf(stream, " tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n", tests,
                  counts[FINDING_VIOLATED], counts[FINDING_REFUSED], counts[FINDING_UNDECIDED]);
    (void)fputs("    <properties><property name=\"sandbox\"", stream);
    write_attribute(stream, "value", sandbox_words(&arena, marks));
    (void)fputs("/></properties>\n", stream);

    for (const struct criterion *criterion = marks->criteria; criterion < end; criterion++) {
        if (!is_tested(criterion))
            continue;
        (void)fputs("    <testcase", stream);
        write_attribute(stream, "classname",
                        arena_format(&arena, "%s.%s", problem ? problem : "program", name));
        write_attribute(stream, "name", criterion->name);
        write_attribute(stream, "file", row_of(&arena, marks, mark).file);
        write_finding(stream, &arena, mark, criterion);
    }
    (void)fputs("  </testsuite>\n", stream);
    arena_free(&arena);
}

bool grade_write_junit(FILE *stream, const void *data)
{
    const struct marks *marks = data;
    struct arena arena = {0};
    const char *const *const names = short_names(&arena, marks);

    (void)fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n", stream);
    for (size_t i = 0; i < marks->count; i++)
        write_suite(stream, marks, &marks->files[i], names[i]);
    (void)fputs("</testsuites>\n", stream);
    arena_free(&arena);
    return !ferror(stream);
}
