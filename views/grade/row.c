#include "views/grade/row.h"

#include "base/shell.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Add a word to a text on the heap. It frees both. */
static char *joined(char *text, char *word)
{
    char *both = must_format("%s%s%s", text, text[0] ? " " : "", word);

    free(text);
    free(word);
    return both;
}

/* Put one ? for each control character of a UTF-8 text: C0, DEL and C1. */
static char *one_line(char *text)
{
    char *to = text;

    for (const char *from = text; *from; from++) {
        const unsigned char byte = (unsigned char)*from;
        const bool c1 = byte == 0xc2 && from[1] && (unsigned char)from[1] < 0xa0;

        if (byte < ' ' || byte == 0x7f || c1)
            *to++ = '?';
        else
            *to++ = *from;
        from += c1;
    }
    *to = '\0';
    return text;
}

char *row_words(json_t *values)
{
    char *text = must_format("%s", "");
    const char *name;
    json_t *value;

    for (size_t i = 0; json_is_string(value = json_array_get(values, i)); i++)
        text = joined(text, must_format("%s", json_string_value(value)));
    json_object_foreach(values, name, value) {
        text = joined(
            text, json_is_integer(value)  ? must_format("%s=%lld", name, json_integer_value(value))
                  : json_is_string(value) ? must_format("%s=%s", name, json_string_value(value))
                                          : must_format("%s", name));
    }
    return text;
}

/* An error's first line; or, of a compiler's many lines after it, the first error. Lines that quote
 * the source are indented, and may say anything. */
static char *first_error(const char *error)
{
    const char *const detail = strchrnul(error, '\n'), *other = "";

    for (const char *line = detail; *(line += strspn(line, "\n")); line = strchrnul(line, '\n')) {
        const size_t length = strcspn(line, "\n");

        if (*line == ' ' || *line == '\t')
            continue;
        if (memmem(line, length, "error: ", strlen("error: ")))
            return must_format("does not compile: %.*s", (int)length, line);
        other = line;
    }
    return must_format("%.*s%s%.*s", (int)(detail - error), error, *other ? ": " : "",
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

static char *why(const struct marks *marks, const json_t *result)
{
    const char *const broken =
        json_string_value(json_array_get(json_object_get(result, "broken"), 0));
    const char *text;

    if ((text = json_text_at(result, "error")))
        return first_error(text);
    if ((text = json_text_at(first_counterexample(result), "explanation")))
        return must_format("%s", text);

    /* No one schedule can show that something never happens. */
    for (size_t i = 0; broken && i < marks->property_count; i++)
        if (marks->properties[i].kind == PROPERTY_POSSIBLE &&
            strcmp(broken, marks->properties[i].name) == 0)
            return must_format("it is not true that %s", marks->properties[i].summary);
    if ((text = json_text_at(result, "limit")))
        return must_format("%s", text);
    if ((text = json_text_at(json_object_get(result, "bounds"), "why")))
        return must_format("within a bound: %s", text);
    return must_format("%s", "");
}

static char *replay(const struct mark *mark, const json_t *arguments)
{
    static const char option[] = "--solution=";
    char *command = arguments ? shell_word(program_invocation_name) : must_format("%s", "");
    const char *word;

    for (size_t i = 0; (word = json_string_value(json_array_get(arguments, i))); i++) {
        /* JSON has mended a name that is not UTF-8, and the shell needs it as it is. */
        char *exact = strncmp(word, option, strlen(option)) == 0
                          ? must_format("%s%s", option, mark->path)
                          : must_format("%s", word);

        command = joined(command, shell_word(exact));
        free(exact);
    }
    return command;
}

struct row row_of(const struct marks *marks, const struct mark *mark)
{
    const json_t *result = mark->result;
    const json_t *counterexample = first_counterexample(result);

    return (struct row){.file = one_line(must_format("%s", json_text_at(result, "file"))),
                        .broken = row_words(json_object_get(result, "broken")),
                        .why = one_line(why(marks, result)),
                        .replay = replay(mark, json_object_get(counterexample, "replay")),
                        .options = row_words(json_object_get(result, "options")),
                        .own_sizes = row_words(json_object_get(result, "own-sizes"))};
}

void row_free(struct row *row)
{
    free(row->file);
    free(row->broken);
    free(row->why);
    free(row->replay);
    free(row->options);
    free(row->own_sizes);
}
