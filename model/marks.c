#include "model/marks.h"

#include "base/names.h"
#include "base/number.h"

#include <string.h>

enum {
    MOST_POINTS = 10000
};

static bool refuse_name(const struct marks *marks, const char *name, struct error *error)
{
    char all[400] = "";

    for (size_t i = 0; i < marks->criterion_count; i++)
        if (marks->criteria[i].applies)
            append(all, sizeof all, "%s%s", all[0] ? ", " : "", marks->criteria[i].name);
    return error_invalid(error, "--points names '%s', which is not judged here; choose from: %s",
                         name, all);
}

/* One "PROPERTY:N". */
static bool score(struct marks *marks, char *item, struct error *error)
{
    char *const colon = strchr(item, ':');
    double points;

    if (!colon || !parse_real(colon + 1 + strspn(colon + 1, " "), 0, MOST_POINTS, &points))
        return error_invalid(error,
                             "'%s' will not do in --points: give a property, a colon and a number "
                             "from 0 to %d, as in no-deadlock:2.5",
                             item, MOST_POINTS);
    *colon = '\0';
    for (size_t i = 0; i < marks->criterion_count; i++) {
        struct criterion *const criterion = &marks->criteria[i];

        if (!criterion->applies || !names_match(item, criterion->name))
            continue;
        if (criterion->scored)
            return error_invalid(error, "--points names %s twice: keep one", criterion->name);
        criterion->scored = true;
        criterion->points = points;
        return true;
    }
    return refuse_name(marks, item, error);
}

bool marks_set_points(struct marks *marks, const char *points, struct error *error)
{
    marks->has_points = points != NULL;
    for (size_t i = 0; !points && i < marks->criterion_count; i++) {
        marks->criteria[i].scored = marks->criteria[i].required;
        marks->criteria[i].points = marks->criteria[i].required ? 1 : 0;
    }
    for (const char *next = points; next; next = strchr(next, ',') ? strchr(next, ',') + 1 : NULL) {
        char item[100] = "";

        next += strspn(next, " ");
        append(item, sizeof item, "%.*s", (int)strcspn(next, ","), next);
        if (!score(marks, item, error))
            return false;
    }
    return !points || marks_most_points(marks) > 0 ||
           error_invalid(error, "--points=%s adds up to 0: give some property more", points);
}

const char *mark_answer(const struct mark *mark, const struct criterion *criterion)
{
    return json_text_at(json_object_get(mark->result, "properties"), criterion->name);
}

bool mark_meets(const struct mark *mark, const struct criterion *criterion)
{
    const char *const answer = mark_answer(mark, criterion);

    return answer && (strcmp(answer, "holds") == 0 || strcmp(answer, "holds-within-bound") == 0);
}

double mark_points(const struct marks *marks, const struct mark *mark)
{
    double sum = 0;

    for (size_t i = 0; i < marks->criterion_count; i++)
        if (mark_meets(mark, &marks->criteria[i]))
            sum += marks->criteria[i].points;
    return sum;
}

double marks_most_points(const struct marks *marks)
{
    double sum = 0;

    for (size_t i = 0; i < marks->criterion_count; i++)
        sum += marks->criteria[i].points;
    return sum;
}
