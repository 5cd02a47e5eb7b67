/* A short run is kept whole, each event with its picture. Of a long one we keep the opening, the
 * event that first broke each property, and a sample of the rest, which is halved whenever there is
 * no more room. */
#include "views/html/recording.h"

#include "base/status.h"
#include "views/html/frame.h"
#include "views/html/lanes.h"

#include <stdlib.h>

enum {
    OPENING = 1000,
    MOST_SHOTS = 5000,
};

struct shot {
    struct numbered_event numbered;
    property_set broken;
    bool pinned;
    char *frame;
};

struct recording {
    const struct problem *problem;
    const struct tally *tally;
    struct lanes *lanes;
    int64_t now;
    property_set broken;
    int halvings;
    size_t count;
    struct shot shots[MOST_SHOTS];
};

struct recording *recording_open(const struct problem *problem, const struct tally *tally)
{
    struct recording *recording = must_allocate(1, sizeof *recording);

    recording->problem = problem;
    recording->tally = tally;
    recording->lanes = lanes_open(workload_workers(tally->workload));
    return recording;
}

void recording_close(struct recording *recording)
{
    if (!recording)
        return;
    for (size_t i = 0; i < recording->count; i++)
        free(recording->shots[i].frame);
    lanes_close(recording->lanes);
    free(recording);
}

/* Every 2^n-th event could be the same event of every round. Multiples of the golden ratio are
 * spread as evenly, and fall in step with nothing. */
static bool is_wanted(const struct recording *recording, const struct shot *shot)
{
    return shot->pinned ||
           shot->numbered.seq * UINT64_C(0x9e3779b97f4a7c15) <= UINT64_MAX >> recording->halvings;
}

static void halve(struct recording *recording)
{
    size_t kept = 0;

    recording->halvings++;
    for (size_t i = 0; i < recording->count; i++) {
        if (is_wanted(recording, &recording->shots[i]))
            recording->shots[kept++] = recording->shots[i];
        else
            free(recording->shots[i].frame);
    }
    recording->count = kept;
}

void recording_hear(struct recording *recording, const struct numbered_event *numbered,
                    property_set broken)
{
    struct shot shot = {*numbered, broken,
                        .pinned = numbered->seq <= OPENING || (broken & ~recording->broken)};
    struct event *event = &shot.numbered.event;
    const struct tally *tally = recording->tally;

    /* A worker may be overtaken between reading the clock and claiming its place in the log. */
    if (event->ns < recording->now)
        event->ns = recording->now;
    recording->now = event->ns;
    recording->broken |= broken;
    lanes_note(recording->lanes, event->worker,
               lanes_phase(tally->workload, tally->records[event->worker].phase), event->ns);

    while (recording->count == MOST_SHOTS)
        halve(recording);
    if (is_wanted(recording, &shot)) {
        shot.frame = frame_draw(recording->problem, tally);
        recording->shots[recording->count++] = shot;
    }
}

static json_t *shot_json(const struct tally *tally, const struct shot *shot, json_t **lines)
{
    const struct event *event = &shot->numbered.event;

    return json_pack("{s:I, s:I, s:i, s:o, s:i, s:o}", "seq", (json_int_t)shot->numbered.seq, "ns",
                     (json_int_t)event->ns, "worker", event->worker, "text",
                     json_text(event_text(tally->workload, tally->observer->objects, event)),
                     "broken", (int)shot->broken, "frame",
                     changes_since(lines, frame_lines(shot->frame)));
}

json_t *recording_json(struct recording *recording, int64_t duration)
{
    const int64_t end = duration > recording->now ? duration : recording->now;
    char *last_frame = frame_draw(recording->problem, recording->tally);
    json_t *shots = json_array(), *lines = NULL;

    for (size_t i = 0; i < recording->count; i++)
        json_add(shots, shot_json(recording->tally, &recording->shots[i], &lines));

    json_t *json = json_pack(
        "{s:I, s:i, s:I, s:I, s:o, s:o, s:o}", "events",
        (json_int_t)recording->tally->observer->event_count, "opening", OPENING, "oneIn",
        (json_int_t)1 << recording->halvings, "end", (json_int_t)end, "shots", shots, "lastFrame",
        changes_since(&lines, frame_lines(last_frame)), "lanes", lanes_json(recording->lanes, end));
    json_decref(lines);
    free(last_frame);
    return json;
}
