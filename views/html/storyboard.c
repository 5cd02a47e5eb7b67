#include "views/html/storyboard.h"

#include "base/status.h"
#include "model/source.h"
#include "views/html/frame.h"
#include "views/html/lanes.h"
#include "views/steps.h"

#include <stdlib.h>

enum {
    MOST_STEPS = 2000,
    MOST_FILES = 64,
};

struct storyboard {
    const struct problem *problem;
    const struct tally *tally;
    struct walk *walk;
    void (*after_step)(void *context, struct walk *walk); /* the walk's own, which still runs */
    void *after_step_context;

    const char *paths[MOST_FILES]; /* of `files` */
    json_t *files;
    json_t *states;
    json_t *lines, *variables, *workers; /* as they were in the latest of `states` */
};

static json_t *file_json(const struct source_place *place)
{
    return json_pack("{s:o, s:o}", "name", json_text(place->name), "text", json_text(place->text));
}

/* A file's place in the list, to which it is added if it is new; -1 if we do not have its text. */
static int file_index(struct storyboard *board, const struct source_place *place)
{
    const int count = (int)json_array_size(board->files);

    for (int i = 0; i < count; i++)
        if (board->paths[i] == place->path)
            return i;
    if (!place->path || count == MOST_FILES)
        return -1;
    board->paths[count] = place->path;
    json_add(board->files, file_json(place));
    return count;
}

json_t *storyboard_solution(const struct workload *workload)
{
    struct source_place place;

    source_of_solution(workload->solution, &place);
    return place.path ? json_pack("[o]", file_json(&place)) : json_array();
}

/* NULL for a site in the problem's own loop. */
static json_t *place_json(struct storyboard *board, site_id site)
{
    struct source_place place;

    source_locate(site, &place);

    const int file = file_index(board, &place);
    return file < 0 ? NULL : json_pack("{s:i, s:i}", "file", file, "line", place.line);
}

static void append_names(char text[SENTENCE_SIZE], const char *lead, const struct walk *walk,
                         worker_set set)
{
    for (; set; set &= set - 1, lead = ", ")
        append(text, SENTENCE_SIZE, "%s%s", lead, worker_name(walk->workload, __builtin_ctz(set)));
}

static json_t *variable_json(const struct walk *walk, int index)
{
    const struct object *object = &walk->model.objects->items[index];
    const worker_set waiters = model_waiters(&walk->model, walk->state, index);
    char text[SENTENCE_SIZE] = "";

    if (object->kind == OBJECT_MUTEX || object->kind == OBJECT_RWLOCK) {
        worker_set holders = 0;

        for (size_t place = 0; place < MAX_HOLDERS; place++)
            if (ledger_holder(walk->ledger, index, place) != NOBODY)
                holders |= WORKER_BIT(ledger_holder(walk->ledger, index, place));
        append(text, sizeof text, "%s", holders ? "" : "free");
        append_names(text, "held by ", walk, holders);
    } else if (object->kind == OBJECT_COND) {
        append(text, sizeof text, "%s", waiters ? "" : "nobody waits");
    } else {
        append(text, sizeof text, "%s", value_text(object, walk->state[index]));
    }
    append_names(text, text[0] ? "; waiting: " : "waiting: ", walk, waiters);
    return json_text(text);
}

static json_t *worker_json(struct storyboard *board, const struct moment *moment, int worker)
{
    const struct walk *walk = board->walk;
    const struct doing *doing = &moment->doings[worker];
    char text[3 * SENTENCE_SIZE] = "", held[SENTENCE_SIZE];
    int index, value;

    describe_doing(moment, worker, text);
    describe_held(moment, worker, held);
    if (held[0])
        append(text, sizeof text, "; holds %s", held);
    for (int i = 0; model_buffered(&walk->model, walk->state, worker, i, &index, &value); i++) {
        const struct object *object = &walk->model.objects->items[index];

        append(text, sizeof text, "%s%s := %s", i ? ", " : "; holds back ", object->name,
               value_text(object, value));
    }
    return json_pack("{s:i, s:b, s:o, s:o*}", "phase",
                     (int)lanes_phase(walk->workload, walk->observer.phases[worker]), "stuck",
                     doing->activity == ACTIVITY_BLOCKED || doing->activity == ACTIVITY_SPINNING,
                     "text", json_text(text), "next", place_json(board, doing->op.site));
}

static json_t *workers_json(struct storyboard *board)
{
    const struct moment moment = walk_moment(board->walk);
    json_t *workers = json_array();

    for (int worker = 0; worker < board->walk->model.workers; worker++)
        json_add(workers, worker_json(board, &moment, worker));
    return workers;
}

static json_t *step_json(struct storyboard *board, const struct step *step)
{
    const struct walk *walk = board->walk;
    json_t *events = json_array();
    char text[SENTENCE_SIZE];

    step_describe(walk, step, text);
    for (size_t i = 0; i < step->event_count; i++)
        json_add(events,
                 json_text(event_text(walk->workload, walk->model.objects, &step->events[i])));
    return json_pack("{s:i, s:o, s:o, s:i, s:i, s:o*}", "worker", step->move.worker, "text",
                     json_text(text), "events", events, "object", step->op.object, "broken",
                     (int)step->broken, "place", place_json(board, step->op.site));
}

static void capture(struct storyboard *board)
{
    const struct walk *walk = board->walk;

    if (walk->laps > 0 || walk->step_count > MOST_STEPS) /* a loop is shown once */
        return;

    char *frame = frame_draw(board->problem, board->tally);
    json_t *variables = json_array();

    for (int i = 0; i < (int)walk->model.objects->count; i++)
        json_add(variables, variable_json(walk, i));
    json_add(
        board->states,
        json_pack("{s:o*, s:o, s:o, s:o}", "step",
                  walk->step_count ? step_json(board, &walk->steps[walk->step_count - 1]) : NULL,
                  "frame", changes_since(&board->lines, frame_lines(frame)), "variables",
                  changes_since(&board->variables, variables), "workers",
                  changes_since(&board->workers, workers_json(board))));
    free(frame);
}

static void after_step(void *context, struct walk *walk)
{
    struct storyboard *board = context;

    if (board->after_step)
        board->after_step(board->after_step_context, walk);
    capture(board);
}

struct storyboard *storyboard_open(const struct problem *problem, const struct tally *tally,
                                   struct walk *walk)
{
    struct storyboard *board = must_allocate(1, sizeof *board);
    struct source_place place;

    *board = (struct storyboard){problem,
                                 tally,
                                 walk,
                                 walk->after_step,
                                 walk->after_step_context,
                                 .files = json_array(),
                                 .states = json_array()};
    walk->after_step = after_step;
    walk->after_step_context = board;
    source_of_solution(walk->workload->solution, &place);
    file_index(board, &place); /* it comes first, even if no step is in it */
    capture(board);
    return board;
}

void storyboard_close(struct storyboard *board)
{
    if (!board)
        return;
    json_decref(board->files);
    json_decref(board->states);
    json_decref(board->lines);
    json_decref(board->variables);
    json_decref(board->workers);
    free(board);
}

json_t *storyboard_json(struct storyboard *board)
{
    const struct walk *walk = board->walk;
    const size_t last = json_array_size(board->states) - 1;
    json_t *names = json_array();

    /* Only the conclusion tells a spinner that is stuck from one that may yet go on. */
    if (last == steps_told(walk)) {
        json_array_clear(board->workers);
        json_put(json_array_get(board->states, last), "workers",
                 changes_since(&board->workers, workers_json(board)));
    }
    for (size_t i = 0; i < walk->model.objects->count; i++)
        json_add(names, json_text(walk->model.objects->items[i].name));
    return json_pack("{s:O, s:O, s:o, s:I, s:o*}", "files", board->files, "states", board->states,
                     "variables", names, "length", (json_int_t)steps_told(walk), "loopStart",
                     walk->laps ? json_integer((json_int_t)walk->lap.start) : NULL);
}
