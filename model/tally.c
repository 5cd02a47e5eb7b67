#include "model/tally.h"

#include "base/clock.h"
#include "base/heap.h"
#include "shm/ledger.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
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

static void add_measure(struct sheet *sheet, const char *prefix, const char *name, double value,
                        bool whole)
{
    assert(sheet->measure_count < MAX_MEASURES);

    struct measure *measure = &sheet->measures[sheet->measure_count++];
    *measure = (struct measure){.value = value, .whole = whole};
    snprintf(measure->name, sizeof measure->name, "%s%s", prefix, name);
}

void sheet_count(struct sheet *sheet, const char *name, uint64_t value)
{
    add_measure(sheet, "", name, (double)value, true);
}

void sheet_note(struct sheet *sheet, const char *format, ...)
{
    va_list arguments;

    assert(sheet->note_count < MAX_NOTES);
    va_start(arguments, format);
    vsnprintf(sheet->notes[sheet->note_count++], SENTENCE_SIZE, format, arguments);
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
    add_measure(sheet, prefix, "mean-wait-ms", waits > 0 ? waited / waits / MILLISECOND : 0, false);
    add_measure(sheet, prefix, "max-wait-ms", (double)longest / MILLISECOND, false);
}

void sheet_shares(struct sheet *sheet, const struct tally *tally, const char *title, int first,
                  int count)
{
    sheet_chart(sheet, "shares", title);
    for (int worker = first; worker < first + count; worker++)
        sheet_bar(sheet, worker_name(tally->workload, worker), tally->records[worker].entries);
}

void sheet_free(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->chart_count; i++)
        free(sheet->charts[i].bars);
    *sheet = (struct sheet){0};
}
