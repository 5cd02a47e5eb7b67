#include "views/grade/row.h"

#include "base/shell.h"
#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NAME = 200
};

/* Put one ? for each control character of a UTF-8 text (C0, DEL and C1) but those `kept`. */
static const char *printable(struct arena *arena, const char *text, const char *kept)
{
    char *const line = arena_allocate(arena, strlen(text) + 1, 1), *to = line;

    for (const char *from = text; *from; from++) {
        const unsigned char byte = (unsigned char)*from;
        const bool c1 = byte == 0xc2 && from[1] && (unsigned char)from[1] < 0xa0;

        if ((byte < ' ' && !strchr(kept, byte)) || byte == 0x7f || c1)
            *to++ = '?';
        else
            *to++ = *from;
        from += c1;
    }
    return line;
}

static const char *one_line(struct arena *arena, const char *text)
{
    return printable(arena, text, "");
}

const char *row_words(struct arena *arena, json_t *values)
{
    const char *text = "", *name;
    json_t *value;

    for (size_t i = 0; json_is_string(value = json_array_get(values, i)); i++)
        text = arena_format(arena, "%s %s", text, json_string_value(value));
    json_object_foreach(values, name, value) {
        text = arena_format(arena, "%s %s", text, name);
        if (json_is_integer(value))
            text = arena_format(arena, "%s=%lld", text, json_integer_value(value));
        else if (json_is_string(value))
            text = arena_format(arena, "%s=%s", text, json_string_value(value));
        else if (json_is_array(value))
            text = arena_format(arena, "%s=%s", text, row_words(arena, value));
    }
    return *text ? text + 1 : text;
}

/* An error's first line; or, of a compiler's many lines after it, the first error. Lines that quote
 * the source are indented, and may say anything. */
static const char *first_error(struct arena *arena, const char *error)
{
    const char *const detail = strchrnul(error, '\n'), *other = "";

    for (const char *line = detail; *(line += strspn(line, "\n")); line = strchrnul(line, '\n')) {
        const size_t length = strcspn(line, "\n");

        if (*line == ' ' || *line == '\t')
            continue;
        if (memmem(error, (size_t)(detail - error), "does not compile",
                   strlen("does not compile")) &&
            memmem(line, length, "error: ", strlen("error: ")))
            return arena_format(arena, "does not compile: %.*s", (int)length, line);
        other = line;
    }
    return arena_format(arena, "%.*s%s%.*s", (int)(detail - error), error, *other ? ": " : "",
                        (int)strcspn(other, "\n"), other);
}

/* That of the first broken property that has one. */
static const json_t *first_counterexample(const json_t *result)
{
    const json_t *broken = json_object_get(result, "broken"), *found = NULL;

    for (size_t i = 0; i < json_array_size(broken) && !found; i++)
        found = json_object_get(json_object_get(result, "counterexamples"),
                                json_string_value(json_array_get(broken, i)));
    return found;
}

static const char *why(struct arena *arena, const struct marks *marks, const json_t *result)
{
    const char *const broken =
        json_string_value(json_array_get(json_object_get(result, "broken"), 0));
    const char *text;

    if ((text = json_text_at(result, "error")))
        return first_error(arena, text);
    if ((text = json_text_at(first_counterexample(result), "explanation")))
        return text;

    /* No one schedule can show that something never happens. */
    for (size_t i = 0; broken && i < marks->criterion_count; i++)
        if (marks->criteria[i].possible && strcmp(broken, marks->criteria[i].name) == 0)
            return arena_format(arena, "it is not true that %s", marks->criteria[i].summary);
    if ((text = json_text_at(result, "limit")))
        return text;
    if ((text = json_text_at(json_object_get(result, "bounds"), "why")))
        return arena_format(arena, "within a bound: %s", text);
    if ((text = json_text_at(result, "coverage")) && strstr(text, "; not "))
        return arena_format(arena, "covered: %s", text);
    return "";
}

static const char *replay(struct arena *arena, const struct mark *mark)
{
    json_t *const name = json_text(mark->path);
    const char *const mended = json_string_value(name);
    const json_t *arguments = json_object_get(first_counterexample(mark->result), "replay");
    const char *command = "", *word = arguments ? program_invocation_name : NULL;

    for (size_t i = 0; word; word = json_string_value(json_array_get(arguments, i++))) {
        /* JSON has mended a name that is not UTF-8, and the shell needs it as it is. */
        const char *const place = strstr(word, mended);
        if (place)
            word = arena_format(arena, "%.*s%s%s", (int)(place - word), word, mark->path,
                                place + strlen(mended));

        char *quoted = shell_word(word);
        command = arena_format(arena, "%s%s%s", command, i ? " " : "", quoted);
        free(quoted);
    }
    json_decref(name);
    return command;
}

struct row row_of(struct arena *arena, const struct marks *marks, const struct mark *mark)
{
    const json_t *result = mark->result;

    return (struct row){
        .file = one_line(arena, json_text_at(result, "file")),
        .broken = row_words(arena, json_object_get(result, "broken")),
        .why = one_line(arena, why(arena, marks, result)),
        .replay = replay(arena, mark),
        .options = row_words(arena, json_object_get(result, "options")),
        .own_sizes = row_words(arena, json_object_get(result, "own-sizes")),
        .points = marks->has_points ? arena_format(arena, "%g", mark_points(marks, mark)) : ""};
}

const char *row_error(struct arena *arena, const struct mark *mark)
{
    const char *const error = json_text_at(mark->result, "error");

    return printable(arena, error ? error : "", "\n\t");
}

static const char *text_or(const char *text, const char *otherwise)
{
    return text ? text : otherwise;
}

static struct finding find(struct arena *arena, const struct mark *mark,
                           const struct criterion *criterion)
{
    const char *const answer = mark_answer(mark, criterion);
    const char *const error = json_text_at(mark->result, "error");
    const char *const limit = json_text_at(mark->result, "limit");
    const char *const bound = json_text_at(json_object_get(mark->result, "bounds"), "why");

    if (mark_meets(mark, criterion))
        return (struct finding){FINDING_HOLDS, bound ? "holds within a bound" : "holds",
                                text_or(bound, "")};
    if (answer && strcmp(answer, "violated") == 0)
        return (struct finding){FINDING_VIOLATED, "is violated",
                                text_or(json_text_at(mark->stories, criterion->name), "")};
    if (error)
        return (struct finding){FINDING_REFUSED, "could not be judged", first_error(arena, error)};
    return (struct finding){FINDING_UNDECIDED, "is not decided",
                            text_or(limit, "it does not apply to this hand-in")};
}

struct finding finding_of(struct arena *arena, const struct mark *mark,
                          const struct criterion *criterion)
{
    struct finding finding = find(arena, mark, criterion);

    finding.detail = printable(arena, finding.detail, "\n\t");
    return finding;
}

/* The length of the folder that all the hand-ins are in, with its slash. */
static size_t common_folder(const struct marks *marks)
{
    const char *const first = marks->files[0].file;
    size_t length = strlen(first);

    for (const struct mark *mark = marks->files; mark < marks->files + marks->count; mark++)
        while (length > 0 && (first[length - 1] != '/' || strncmp(first, mark->file, length) != 0 ||
                              !mark->file[length + strspn(mark->file + length, "/")]))
            length--;
    return length;
}

static const char *plain_name(struct arena *arena, const char *file)
{
    char name[LONGEST_NAME + 8] = "";
    const char *const ending = strrchr(file, '.');
    const char *const end = ending && strcasecmp(ending, ".c") == 0 ? ending : strchr(file, '\0');
    bool gap = false;

    while (file < end && strlen(name) < LONGEST_NAME) {
        const size_t length = utf8_length(file);
        const bool plain = length > 1 || (length == 1 && (isalnum(*file) || *file == '_'));

        if (plain)
            append(name, sizeof name, "%s%.*s", gap && name[0] ? "-" : "", (int)length, file);
        gap = !plain;
        file += length ? length : 1;
    }
    return one_line(arena, name[0] ? name : "hand-in");
}

static bool is_taken(const char *const names[], size_t count, const char *name)
{
    while (count > 0 && strcasecmp(names[count - 1], name) != 0)
        count--;
    return count > 0;
}

const char *const *short_names(struct arena *arena, const struct marks *marks)
{
    const char **names = arena_allocate(arena, marks->count, sizeof *names);
    const size_t common = common_folder(marks);

    for (size_t i = 0; i < marks->count; i++) {
        const char *const name = names[i] = plain_name(arena, marks->files[i].file + common);

        for (int number = 2; is_taken(names, i, names[i]); number++)
            names[i] = arena_format(arena, "%s-%d", name, number);
    }
    return names;
}

const char *sandbox_words(struct arena *arena, const struct marks *marks)
{
    if (marks->why_no_sandbox)
        return one_line(arena, arena_format(arena, "none (%s)", marks->why_no_sandbox));
    return marks->sandboxed ? "bubblewrap" : "none";
}
