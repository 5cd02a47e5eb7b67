#include "problems/examples.h"

#include "base/embedded.h"
#include "base/error.h"

#include <string.h>

#define FOLDER "examples/"

/* The words that follow a label on its line, in a new array. */
static json_t *words_after(const char *text, const char *label)
{
    const char *const line = strstr(text, label);
    json_t *words = json_array();

    for (const char *word = line ? line + strlen(label) : "\n";
         *(word += strspn(word, " ")) != '\n'; word += strcspn(word, " \n"))
        json_add(words, json_stringn(word, strcspn(word, " \n")));
    return words;
}

static json_t *describe_example(const struct embedded_file *file)
{
    const char *const name = file->path + strlen(FOLDER);
    const char *const summary = file->text + strlen("/* ");

    return json_pack("{s:s%, s:s%, s:o, s:o}", "name", name, strlen(name) - strlen(".c"), "summary",
                     summary, strcspn(summary, "\n") - strlen("."), "arguments",
                     words_after(file->text, "\n * Arguments:"), "breaks",
                     words_after(file->text, "\n * Breaks:"));
}

json_t *describe_examples(void)
{
    json_t *examples = json_array();

    for (const struct embedded_file *file = embedded_files; file->path; file++)
        if (strncmp(file->path, FOLDER, strlen(FOLDER)) == 0)
            json_add(examples, describe_example(file));
    return json_pack("{s:o}", "examples", examples);
}

const char *example_text(const char *name)
{
    char path[128] = "";

    append(path, sizeof path, FOLDER "%s.c", name);

    const struct embedded_file *const file = embedded_find(path);
    return file ? file->text : NULL;
}
