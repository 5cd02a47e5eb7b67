/* A report as data that can leave the process that made it. */
#include "base/text.h"
#include "views/grade/grade.h"
#include "views/html/report-page.h"
#include "views/report.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEPT_AT_EACH_END = 12000 /* bytes, of a story that is too long for an autograder's page */
};

static json_t *abridged(const char *text, size_t size)
{
    const char *head_end = NULL, *tail = NULL;

    if (size > (size_t)3 * KEPT_AT_EACH_END) {
        head_end = memrchr(text, '\n', KEPT_AT_EACH_END);
        tail = memrchr(text, '\n', size - KEPT_AT_EACH_END);
    }
    if (!head_end || !tail || tail == head_end)
        return json_text(text);

    char *const shorter =
        must_format("%.*s\n      ... 'run-problem check' shows all the steps ...%s",
                    (int)(head_end - text), text, tail);
    json_t *json = json_text(shorter);
    free(shorter);
    return json;
}

/* What `check` would print of a property. glibc lets us set stdout. */
static json_t *story_text(const struct report *report, const struct property_report *property)
{
    FILE *const usual = stdout;
    char *text = NULL;
    size_t size;

    if (!property->story)
        return json_sprintf("It is not true that %s.\n", property->summary);

    FILE *const stream = open_memstream(&text, &size);
    if (stream) {
        stdout = stream;
        check_say_story(report, property->name, "is violated", property->story);
        stdout = usual;
    }
    if (!stream || fclose(stream) != 0 || !text)
        die(STATUS_FAILED, "malloc failed: %s", strerror(ENOMEM));

    const size_t blank = strspn(text, "\n");
    json_t *json = abridged(text + blank, size - blank);
    free(text);
    return json;
}

json_t *grade_describe(const struct report *report, bool with_page)
{
    json_t *stories = json_object();

    /* These texts are for a student, who has neither the grader's terminal nor its path. */
    text_setup();
    program_invocation_name = "run-problem";
    for (size_t i = 0; i < report->property_count; i++)
        if (report->properties[i].answer == ANSWER_VIOLATED)
            json_put(stories, report->properties[i].name,
                     story_text(report, &report->properties[i]));
    return json_pack("{s:o, s:o, s:o*}", "result", check_json(report), "stories", stories, "page",
                     with_page ? check_page_json(report) : NULL);
}
