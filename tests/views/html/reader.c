#include "tests/views/html/reader.h"

#include "tests/support/program.h"
#include "tests/support/suite.h"

json_t *page_data(const char *path)
{
    static const char opening[] = "<script id=\"data\" type=\"application/json\">";
    static json_t *kept;
    const char *text = read_file(path), *start = strstr(text, opening);
    json_error_t error;

    ck_assert_msg(start && strstr(start, "</html>\n"), "%s is not a whole page", path);
    start += strlen(opening);

    json_t *data = json_loadb(start, (size_t)(strcasestr(start, "</script") - start), 0, &error);
    ck_assert_msg(data, "the page's data: %s", error.text);
    if (!kept)
        kept = json_array();
    ck_assert_int_eq(json_array_append_new(kept, data), 0);
    return data;
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strcasestr(text, part)); text++)
        count++;
    return count;
}
