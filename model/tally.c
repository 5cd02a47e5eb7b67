#include "model/tally.h"

#include "base/clock.h"
#include "base/heap.h"
#include "shm/holders.h"

#include <stdlib.h>

bool tally_open(struct tally *tally, const struct workload *workload,
                const struct observer *observer, size_t own_size, struct error *error)
{
    *tally = (struct tally){
        .workload = workload,
        .observer = observer,
        .records = allocate((size_t)workload_workers(workload), sizeof *tally->records, error),
        .own = allocate(1, own_size, error)};
    return tally->records && tally->own;
}

void tally_close(struct tally *tally)
{
    free(tally->records);
    free(tally->own);
    *tally = (struct tally){0};
}

static void end_wait(const struct tally *tally, struct record *record, int64_t now)
{
    const int64_t waited = now - record->asked_at;
    const uint64_t overtaken = tally->entries - record->entries_when_asked;

    record->waits++;
    record->waited += waited;
    if (waited > record->longest)
        record->longest = waited;
    if (overtaken > record->most_overtaken)
        record->most_overtaken = overtaken;
}

void tally_add(struct tally *tally, const struct numbered_event *numbered)
{
    const struct event *event = &numbered->event;
    const enum event_effect effect = workload_event(tally->workload, event->type)->effect;
    struct record *record = &tally->records[event->worker];

    if (event->ns > tally->latest)
        tally->latest = event->ns;
    if (event->type >= 0)
        tally->events[event->type]++;
    if (effect == EFFECT_ASKS) {
        record->asked_at = event->ns;
        record->asked_seq = numbered->seq;
        record->entries_when_asked = tally->entries;
    } else if (effect == EFFECT_ENTERS) {
        if (record->phase == PHASE_TRYING)
            end_wait(tally, record, event->ns);
        record->entries++;
        tally->entries++;
    }
    tally->inside -= record->phase == PHASE_INSIDE;
    record->phase = workload_phase(tally->workload, record->phase, event->type);
    tally->inside += record->phase == PHASE_INSIDE;
    if (tally->inside > tally->most_inside)
        tally->most_inside = tally->inside;
}

struct record tally_record(const struct tally *tally, int worker)
{
    struct record record = tally->records[worker];

    if (record.phase == PHASE_TRYING)
        end_wait(tally, &record, tally->latest);
    return record;
}

int tally_next_waiting(const struct tally *tally, int worker)
{
    const struct record *records = tally->records;
    const uint64_t after = worker == NOBODY ? 0 : records[worker].asked_seq;
    int next = NOBODY;

    for (int other = workload_workers(tally->workload); other-- > 0;)
        if (records[other].phase == PHASE_TRYING && records[other].asked_seq > after &&
            (next == NOBODY || records[other].asked_seq < records[next].asked_seq))
            next = other;
    return next;
}

void sheet_waits(struct sheet *sheet, const struct tally *tally, const char *prefix, int first,
                 int count)
{
    double waited = 0, waits = 0;
    int64_t longest = 0;

    for (int worker = first; worker < first + count; worker++) {
        const struct record record = tally_record(tally, worker);

        waited += (double)record.waited;
        waits += (double)record.waits;
        longest = record.longest > longest ? record.longest : longest;
    }
    sheet_real(sheet, prefix, "mean-wait-ms", waits > 0 ? waited / waits / MILLISECOND : 0);
    sheet_real(sheet, prefix, "max-wait-ms", (double)longest / MILLISECOND);
}

void sheet_shares(struct sheet *sheet, const struct tally *tally, const char *title, int first,
                  int count)
{
    sheet_chart(sheet, "shares", title);
    for (int worker = first; worker < first + count; worker++)
        sheet_bar(sheet, worker_name(tally->workload, worker), tally->records[worker].entries);
}
