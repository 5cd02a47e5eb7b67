/* What a run's events add up to. Unlike a judge, a
 * tally may count and time whatever it likes: the explorer never sees one. */
#ifndef MODEL_TALLY_H
#define MODEL_TALLY_H

#include "model/observer.h"
#include "model/sheet.h"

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

/* For `count` workers from `first`: PREFIXmean-wait-ms and PREFIXmax-wait-ms; a chart of entries.
 */
void sheet_waits(struct sheet *sheet, const struct tally *tally, const char *prefix, int first,
                 int count);
void sheet_shares(struct sheet *sheet, const struct tally *tally, const char *title, int first,
                  int count);

#endif
