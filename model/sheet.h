/* The figures of a report: measures, charts, and notes on them. */
#ifndef MODEL_SHEET_H
#define MODEL_SHEET_H

#include "base/error.h"

#include <stdint.h>

enum {
    MAX_MEASURES = 16,
    MAX_CHARTS = 4,
    MAX_NOTES = 4,
    NOTE_SIZE = 320,
};

struct measure {
    char name[48]; /* as in JSON */
    double value;
    bool whole;
    const char *word; /* optional, in place of a value: "unbounded"; static */
};

struct chart {
    const char *name; /* as in JSON */
    const char *title;
    struct bar {
        char label[NOTE_SIZE / 4];
        uint64_t value;
    } * bars;
    size_t count, capacity;
};

/* Where the judge has `outcome`, a chart of this name counts those texts. A run then adds a
 * bar of 0 for each outcome that is possible, and did not come. */
#define OUTCOMES_CHART "outcomes"

/* All zeros is a blank sheet. If memory runs out, `error` says so. */
struct sheet {
    struct measure measures[MAX_MEASURES];
    struct chart charts[MAX_CHARTS];
    char notes[MAX_NOTES][NOTE_SIZE]; /* sentences, for people */
    size_t measure_count, chart_count, note_count;
    struct error error;
};

void sheet_count(struct sheet *sheet, const char *name, uint64_t value);
void sheet_real(struct sheet *sheet, const char *prefix, const char *name, double value);
void sheet_word(struct sheet *sheet, const char *name, const char *word);
void sheet_note(struct sheet *sheet, const char *format, ...) PRINTF_LIKE(2);

/* Begin a chart, and add a bar to the latest. */
void sheet_chart(struct sheet *sheet, const char *name, const char *title);
void sheet_bar(struct sheet *sheet, const char *label, uint64_t value);

void sheet_free(struct sheet *sheet);

#endif
