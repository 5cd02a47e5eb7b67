/* A page for each hand-in. A job sends only its data, so no hand-in can put a script on a page. */
#include "views/grade/grade.h"
#include "views/grade/row.h"
#include "views/html/page.h"

#include <string.h>

const char *const *feedback_paths(struct arena *arena, const char *folder,
                                  const struct marks *marks)
{
    const char *const *const names = short_names(arena, marks);
    const char **paths = arena_allocate(arena, marks->count, sizeof *paths);
    const char *const slash = folder[strlen(folder) - 1] == '/' ? "" : "/";

    for (size_t i = 0; i < marks->count; i++)
        paths[i] = arena_format(arena, "%s%s%s.html", folder, slash, names[i]);
    return paths;
}

bool feedback_write(const char *path, const struct marks *marks, struct mark *mark,
                    struct error *error)
{
    json_t *const limit = json_object_get(mark->result, "limit");
    json_t *const refusal = json_object_get(mark->result, "error");
    json_t *const report = json_object_get(mark->page, "report");
    const bool checked = json_is_object(report);
    json_t *data = mark->page;

    mark->page = NULL;
    if (!checked) {
        json_decref(data);
        data =
            json_pack("{s:o, s:s, s:s, s:O?}", "file", json_text(mark->file), "verdict",
                      status_name(mark->status), "summary", "", "why", refusal ? refusal : limit);
    } else if (limit) {
        json_put(report, "limit", json_incref(limit)); /* the grader knows why it stopped the job */
    }
    if (marks->has_points)
        json_put(
            data, "summary",
            json_sprintf("%g of %g points", mark_points(marks, mark), marks_most_points(marks)));
    return page_write(&(struct page){.path = path}, checked ? "check" : "refusal", data, error);
}
