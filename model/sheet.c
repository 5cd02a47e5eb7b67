#include "model/sheet.h"

#include "base/heap.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void add_measure(struct sheet *sheet, const char *prefix, const char *name,
                        struct measure measure)
{
    assert(sheet->measure_count < MAX_MEASURES);
    snprintf(measure.name, sizeof measure.name, "%s%s", prefix, name);
    sheet->measures[sheet->measure_count++] = measure;
}

void sheet_count(struct sheet *sheet, const char *name, uint64_t value)
{
    add_measure(sheet, "", name, (struct measure){.value = (double)value, .whole = true});
}

void sheet_real(struct sheet *sheet, const char *prefix, const char *name, double value)
{
    add_measure(sheet, prefix, name, (struct measure){.value = value});
}

void sheet_word(struct sheet *sheet, const char *name, const char *word)
{
    add_measure(sheet, "", name, (struct measure){.word = word});
}

void sheet_note(struct sheet *sheet, const char *format, ...)
{
    va_list arguments;

    assert(sheet->note_count < MAX_NOTES);
    va_start(arguments, format);
    vsnprintf(sheet->notes[sheet->note_count++], NOTE_SIZE, format, arguments);
    va_end(arguments);
}

void sheet_chart(struct sheet *sheet, const char *name, const char *title)
{
    assert(sheet->chart_count < MAX_CHARTS);
    sheet->charts[sheet->chart_count++] = (struct chart){.name = name, .title = title};
}

void sheet_bar(struct sheet *sheet, const char *label, uint64_t value)
{
    struct chart *chart = &sheet->charts[sheet->chart_count - 1];

    if (!reserve(&chart->bars, &chart->capacity, chart->count + 1, sizeof *chart->bars,
                 &sheet->error))
        return;

    struct bar *bar = &chart->bars[chart->count++];
    snprintf(bar->label, sizeof bar->label, "%s", label);
    bar->value = value;
}

void sheet_free(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->chart_count; i++)
        free(sheet->charts[i].bars);
    *sheet = (struct sheet){0};
}
