/* What a run's events add up to, and the sheet on which a problem reports that. Unlike a judge, a
 * tally may count and time whatever it likes: the explorer never sees one. */
#ifndef MODEL_TALLY_H
#define MODEL_TALLY_H

#include "model/observer.h"

/* Follows from the effects of a worker's events, so it is the same for every problem. */
struct record {
    enum phase phase;
    uint64_t entries;
    uint64_t waits;          /* entries that it had to ask for */
    int64_t waited, longest; /* nanoseconds from asking to entering: in all, and at most */
    uint64_t most_overtaken; /* entries by others during one of those waits */
    int64_t asked_at;
    uint64_t asked_seq, entries_when_asked;
};

struct tally {
    const struct workload *workload;
    const struct observer *observer; /* has the judge's state and the phases */
    const void *plain;      /* the problem's plain shared memory; NULL in a check's story */
    struct record *records; /* by worker */
    uint64_t entries;
    int64_t latest; /* the time of the latest event */
    int inside, most_inside;
    uint64_t events[MAX_EVENT_TYPES]; /* how many of each type */
    void *own;                        /* the problem's, starting as zeros */
};

bool tally_open(struct tally *tally, const struct workload *workload,
                const struct observer *observer, size_t own_size, struct error *error);
void tally_close(struct tally *tally);
void tally_add(struct tally *tally, const struct numbered_event *numbered);

/* A worker's record, with a wait that has not ended counted up to the latest event. Without that,
 * one that starves until the run is stopped would seem never to have waited. */
struct record tally_record(const struct tally *tally, int worker);

/* The worker that asked next after `worker` and is still trying. NOBODY is before the first, and
 * after the last. */
int tally_next_waiting(const struct tally *tally, int worker);

enum {
    MAX_MEASURES = 16,
    MAX_CHARTS = 4,
    MAX_NOTES = 4,
};

struct measure {
    char name[48]; /* as in JSON */
    double value;
    bool whole;
};

struct chart {
    const char *name; /* as in JSON */
    const char *title;
    struct bar {
        char label[SENTENCE_SIZE / 4];
        uint64_t value;
    } * bars;
    size_t count, capacity;
};

/* Where the judge has `outcome`, a chart of this name counts those texts. The command line adds a
 * bar of 0 for each outcome that is possible, and did not come. */
#define OUTCOMES_CHART "outcomes"

/* All zeros is a blank sheet. If memory runs out, `error` says so. */
struct sheet {
    struct measure measures[MAX_MEASURES];
    struct chart charts[MAX_CHARTS];
    char notes[MAX_NOTES][SENTENCE_SIZE]; /* sentences, for people */
    size_t measure_count, chart_count, note_count;
    struct error error;
};

void sheet_count(struct sheet *sheet, const char *name, uint64_t value);
void sheet_note(struct sheet *sheet, const char *format, ...) PRINTF_LIKE(2);

/* Begin a chart, and add a bar to the latest. */
void sheet_chart(struct sheet *sheet, const char *name, const char *title);
void sheet_bar(struct sheet *sheet, const char *label, uint64_t value);

/* For `count` workers from `first`: PREFIXmean-wait-ms and PREFIXmax-wait-ms; a chart of entries.
 */
void sheet_waits(struct sheet *sheet, const struct tally *tally, const char *prefix, int first,
                 int count);
void sheet_shares(struct sheet *sheet, const struct tally *tally, const char *title, int first,
                  int count);

void sheet_free(struct sheet *sheet);

#endif
