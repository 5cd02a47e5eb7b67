#include "views/steps.h"

#include "base/text.h"
#include "model/source.h"

#include <string.h>

static void append_workers(char text[SENTENCE_SIZE], const char *lead, const struct walk *walk,
                           worker_set set)
{
    for (; set; set &= set - 1, lead = ", ")
        append(text, SENTENCE_SIZE, "%s%s", lead, worker_name(walk->workload, __builtin_ctz(set)));
}

static void describe_call(const struct walk *walk, const struct step *step,
                          char text[SENTENCE_SIZE])
{
    const struct op *op = &step->op;
    const struct object *object = &walk->model.objects->items[op->object];
    const int result = step->effect.result;

    append(text, SENTENCE_SIZE, "%s", op_text(walk->model.objects, op));
    switch (op->kind) {
    case LAB_OP_COMPARE_EXCHANGE:
        if (result == op->a)
            append(text, SENTENCE_SIZE, " succeeds");
        else
            append(text, SENTENCE_SIZE, " fails: it is %s", value_text(object, result));
        break;
    case LAB_OP_SEM_TRYWAIT:
    case LAB_OP_MUTEX_TRYLOCK:
    case LAB_OP_RWLOCK_TRYREAD:
    case LAB_OP_RWLOCK_TRYWRITE:
        append(text, SENTENCE_SIZE, result ? " succeeds" : " fails");
        break;
    case LAB_OP_SEM_WAIT:
    case LAB_OP_SEM_POST:
        if (step->effect.remark == REMARK_NONE && !step->effect.handed)
            append(text, SENTENCE_SIZE, ", now %d", step->value);
        break;
    case LAB_OP_FUTEX_WAIT:
        if (step->effect.remark == REMARK_NONE)
            append(text, SENTENCE_SIZE, " returns: it is %s", value_text(object, step->value));
        break;
    case LAB_OP_COND_SIGNAL:
    case LAB_OP_COND_BROADCAST:
    case LAB_OP_FUTEX_WAKE:
        if (!step->effect.woken)
            append(text, SENTENCE_SIZE, " wakes nobody");
        break;
    default:
        if (op_info(op->kind)->returns_value)
            append(text, SENTENCE_SIZE, " returns %s", value_text(object, result));
        else if (result != 0)
            append(text, SENTENCE_SIZE, " fails with %s", strerrorname_np(result));
    }
}

void step_describe(const struct walk *walk, const struct step *step, char text[SENTENCE_SIZE])
{
    static const char *const remarks[] = {[REMARK_NONE] = "",
                                          [REMARK_QUEUES] = " joins the queue",
                                          [REMARK_SLEEPS] = " sleeps",
                                          [REMARK_RESUMES] = " returns",
                                          [REMARK_WAKES] = " wakes spuriously",
                                          [REMARK_BUFFERS] = " (held back)",
                                          [REMARK_FORWARDS] = " (its own, held back)",
                                          [REMARK_FLUSHES] = " (flushed)"};
    const struct op *op = &step->op;
    const struct object *objects = walk->model.objects->items;
    const char *work = workload_role(walk->workload, step->move.worker, NULL)->work;

    text[0] = '\0';
    if (op->kind == LAB_OP_LOAD)
        append(text, SENTENCE_SIZE, "reads %s = %s", objects[op->object].name,
               value_text(&objects[op->object], step->effect.result));
    else if (op->kind == LAB_OP_STORE)
        append(text, SENTENCE_SIZE, "%s := %s", objects[op->object].name,
               value_text(&objects[op->object], op->a));
    else if (op->kind == LAB_OP_KEEP_SPINNING)
        append(text, SENTENCE_SIZE, step->effect.result ? "keeps spinning" : "gives up spinning");
    else if (op->kind == LAB_OP_WORK)
        append(text, SENTENCE_SIZE, "%s", work ? work : "works");
    else if (op->kind == LAB_OP_FENCE)
        append(text, SENTENCE_SIZE, "fence");
    else if (op->kind != LAB_OP_IDLE)
        describe_call(walk, step, text);
    append(text, SENTENCE_SIZE, "%s", remarks[step->effect.remark]);
    append_workers(text, " wakes ", walk, step->effect.woken);
    append_workers(text, ", hands over to ", walk, step->effect.handed);
}

size_t steps_told(const struct walk *walk)
{
    return walk->laps ? walk->lap.start + walk->lap.length : walk->step_count;
}

/* Each row has text in one column only, so a long text may spill into the columns to its right. */
struct layout {
    int site_width;
    int starts[MAX_SCHEDULED_WORKERS]; /* of each worker's column, after the site; -1 for none */
    int code_start;
    int columns;
};

enum {
    NUMBER_WIDTH = 6,
    USEFUL_CODE_WIDTH = 24,
    MOST_IDLE_COLUMNS = 6,
};

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static int widest_text(const struct walk *walk, const struct step *step)
{
    char text[SENTENCE_SIZE];

    step_describe(walk, step, text);

    int width = text_width(text);
    for (size_t i = 0; i < step->event_count; i++)
        width = larger(
            width, text_width(event_text(walk->workload, walk->model.objects, &step->events[i])));
    return width;
}

static struct layout lay_out(const struct walk *walk)
{
    struct layout layout = {.columns = text_can_redraw(stdout) ? text_columns() - 1 : INT_MAX};
    int widths[MAX_SCHEDULED_WORKERS] = {0}, widest = 0, shown = 0;

    for (const struct step *step = walk->steps; step < walk->steps + steps_told(walk); step++) {
        layout.site_width = larger(layout.site_width, text_width(site_brief(step->op.site)) + 2);
        widths[step->move.worker] = larger(widths[step->move.worker], widest_text(walk, step));
        widest = larger(widest, widths[step->move.worker]);
    }
    for (int worker = 0; worker < walk->model.workers; worker++) {
        layout.starts[worker] = widths[worker] || walk->model.workers <= MOST_IDLE_COLUMNS ? 0 : -1;
        shown += layout.starts[worker] == 0;
    }

    const int room =
        (text_columns() - 1 - NUMBER_WIDTH - layout.site_width - widest) / larger(shown - 1, 1);
    for (int worker = 0, x = 0; worker < walk->model.workers; worker++) {
        const int title = text_width(worker_name(walk->workload, worker)) + 1;

        if (layout.starts[worker] < 0)
            continue;
        layout.starts[worker] = x;
        layout.code_start = larger(layout.code_start, x + larger(widths[worker], title) + 2);
        x += larger(title, widths[worker] + 2 < room ? widths[worker] + 2 : room);
    }
    return layout;
}

/* Move on to a worker's column, with a dot for each column that is passed. */
static void say_up_to(const struct layout *layout, int worker)
{
    int x = 0;

    for (int other = 0; other < worker; other++) {
        if (layout->starts[other] >= 0) {
            say_in(STYLE_DIM, "%*s·", layout->starts[other] - x, "");
            x = layout->starts[other] + 1;
        }
    }
    say("%*s", layout->starts[worker] - x, "");
}

static void say_code(const struct layout *layout, int x, site_id site)
{
    const int room = layout->columns - NUMBER_WIDTH - layout->site_width - layout->code_start;
    struct source_place place;

    source_locate(site, &place);
    if (room < USEFUL_CODE_WIDTH || !place.code[0])
        return;
    say("%*s", layout->code_start - x, "");
    if ((int)strlen(place.code) <= room)
        say_in(STYLE_DIM, "%s", place.code);
    else
        say_in(STYLE_DIM, "%.*s…", room - 1, place.code);
}

static void say_step(const struct walk *walk, const struct layout *layout, size_t number)
{
    const struct step *step = &walk->steps[number];
    const int worker = step->move.worker;
    char text[SENTENCE_SIZE];

    step_describe(walk, step, text);
    say("%*zu  ", NUMBER_WIDTH - 2, number + 1);
    say_padded(STYLE_DIM, layout->site_width, site_brief(step->op.site));
    if (text[0] || step->event_count == 0) {
        say_up_to(layout, worker);
        say("%s", text[0] ? text : "begins");
        say_code(layout, layout->starts[worker] + text_width(text), step->op.site);
        say("\n");
    }
    for (size_t i = 0; i < step->event_count; i++) {
        if (text[0] || i > 0)
            say("%*s", NUMBER_WIDTH + layout->site_width, "");
        say_up_to(layout, worker);
        say_in(step->broken ? STYLE_BAD : STYLE_BOLD, "%s",
               event_text(walk->workload, walk->model.objects, &step->events[i]));
        say("\n");
    }
}

void steps_say(const struct walk *walk)
{
    const struct layout layout = lay_out(walk);

    say_padded(STYLE_DIM, NUMBER_WIDTH + layout.site_width,
               layout.site_width > 8 ? "step  source" : "step");
    for (int worker = 0, x = 0; worker < walk->model.workers; worker++) {
        const char *name = worker_name(walk->workload, worker);

        if (layout.starts[worker] >= 0) {
            say_in(STYLE_ACCENT, "%*s%s", layout.starts[worker] - x, "", name);
            x = layout.starts[worker] + text_width(name);
        }
    }
    say("\n");
    for (size_t i = 0; i <= steps_told(walk); i++) {
        if (walk->laps && i == walk->lap.start)
            say_in(STYLE_WARN, "%*s── %s ──\n", NUMBER_WIDTH, "",
                   walk->lap.length ? "from here on it repeats for ever"
                                    : "from here on nobody has to move");
        if (i < steps_told(walk))
            say_step(walk, &layout, i);
    }
}

static json_t *step_json(const struct walk *walk, size_t number)
{
    const struct step *step = &walk->steps[number];
    const struct op *op = &step->op;
    struct source_place place;
    char text[SENTENCE_SIZE];
    json_t *events = json_array();
    int index;
    const struct role *role = workload_role(walk->workload, step->move.worker, &index);

    step_describe(walk, step, text);
    for (size_t i = 0; i < step->event_count; i++)
        json_add(events,
                 json_pack(
                     "{s:s, s:o}", "event",
                     workload_event(walk->workload, step->events[i].type)->name, "text",
                     json_text(event_text(walk->workload, walk->model.objects, &step->events[i]))));

    json_t *json = json_pack("{s:I, s:i, s:s, s:i, s:s, s:s, s:o, s:o}", "step",
                             (json_int_t)number + 1, "worker", step->move.worker, "role",
                             role->name, "index", index, "move", move_text(&step->move), "op",
                             step->move.kind == MOVE_FLUSH ? "flush" : op_info(op->kind)->name,
                             "text", json_text(text), "events", events);
    if (op->object != NO_OBJECT)
        json_put(json, "object", json_text(walk->model.objects->items[op->object].name));
    if (op->kind == LAB_OP_STORE || op_info(op->kind)->returns_value)
        json_put(json, "value",
                 json_integer(op->kind == LAB_OP_STORE ? op->a : step->effect.result));
    source_locate(op->site, &place);
    if (place.line) {
        json_put(json, "file", json_text(place.name));
        json_put(json, "line", json_integer(place.line));
        json_put(json, "source", json_text(place.code));
    }
    return json;
}

json_t *steps_json(const struct walk *walk)
{
    json_t *steps = json_array();

    for (size_t i = 0; i < steps_told(walk); i++)
        json_add(steps, step_json(walk, i));
    return steps;
}
