/* The model is cheap to run, so after each key it follows the schedule again from the start. The
 * real processes only go on from where they are, unless a move is undone. */
#include "programs/stepping.h"

#include "base/interrupt.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/random.h"
#include "programs/machine/machine.h"
#include "programs/real/relay.h"
#include "programs/run.h"
#include "programs/search/explore.h"

#include <string.h>

#define QUICK_SEARCH (WORK_OF_A_SECOND / 20)

static struct step_control control;
static struct {
    const struct program *program;
    struct report *report;
    bool is_running;
    size_t real_position;
    char output[CANVAS_HEIGHT][CANVAS_WIDTH]; /* the last few lines */
} stepping;

static void hear_print(bool is_error, const char *text, size_t size)
{
    char *const last = stepping.output[CANVAS_HEIGHT - 1];

    (void)is_error;
    for (size_t i = 0; i < size; i++) {
        if (strchr(last, '\n')) {
            memmove(stepping.output, stepping.output + 1, sizeof stepping.output - CANVAS_WIDTH);
            last[0] = '\0';
        }
        if (text[i] == '\n')
            last[CANVAS_WIDTH - 2] = '\0';
        append(last, CANVAS_WIDTH, "%c",
               text[i] == '\n' || (text[i] >= ' ' && text[i] <= '~') ? text[i] : ' ');
    }
}

static void draw_output(const void *context, bool one_row, struct canvas *canvas)
{
    const int rows = one_row ? 1 : canvas->height - 1;
    const int x = canvas_put(canvas, 0, 0, TONE_FAINT, "printed: ");

    (void)context;
    for (int i = 0; i < rows; i++) {
        const char *const line = stepping.output[CANVAS_HEIGHT - rows + i];

        canvas_put(canvas, one_row ? x : 1, i + !one_row, TONE_PLAIN, "%.*s",
                   (int)strcspn(line, "\n"), line);
    }
}

static struct schedule made_so_far(void)
{
    struct schedule made = control.line;

    made.loops = control.position > made.count;
    made.count = made.loops ? made.count : control.position;
    return made;
}

static bool move_real_processes(const struct schedule *made)
{
    if (stepping.is_running && stepping.real_position > made->count) {
        relay_stop(NULL);
        stepping.is_running = false;
    }
    machine_start_schedule(made);
    if (!stepping.is_running) {
        stepping.real_position = 0;
        memset(stepping.output, 0, sizeof stepping.output);
        if (!(stepping.is_running = relay_start(control.error)))
            return false;
    }
    for (size_t i = 0; i < stepping.real_position; i++)
        machine_step(made->moves[i]);
    listener.printed = hear_print;
    while (stepping.real_position < made->count && relay_step(made->moves[stepping.real_position]))
        stepping.real_position++;
    listener.printed = NULL;
    return stepping.real_position == made->count;
}

static size_t list_moves(void *context, int task, struct move listed[MAX_MOVES])
{
    static struct move moves[MAX_PROGRAM_MOVES];
    const size_t all = machine_moves(moves, true);
    size_t count = 0;

    (void)context;
    for (size_t i = 0; i < all && count < MAX_MOVES; i++) {
        if (moves[i].worker != task)
            continue;
        listed[count] = moves[i];
        if (moves[i].choice == CHOICE_VALUE &&
            kernel->threads[task].call != &call_rand) /* so the keys ask */
            listed[count] = (struct move){
                .worker = task, .choice = CHOICE_WAKE, .wakes = WORKER_BIT(moves[i].value)};
        count++;
    }
    return count;
}

static bool go(void *context, size_t position)
{
    struct move moves[MAX_MOVES];

    control.position = position;

    const struct schedule made = made_so_far();
    if (!move_real_processes(&made) ||
        !program_report_steps(stepping.program, &made,
                              made.loops || position == control.line.count ? 10 * QUICK_SEARCH
                                                                           : QUICK_SEARCH,
                              stepping.report, control.error))
        return false;

    const struct story *const story = stepping.report->run.story;
    if (story->task_count > MAX_SCHEDULED_WORKERS)
        return error_invalid(
            control.error,
            "--step has keys for %d processes and threads, and the program makes more",
            MAX_SCHEDULED_WORKERS);
    for (size_t i = 0; i < story->task_count; i++) {
        struct task_state *const task = &story->end.tasks[i];

        task->can_move = list_moves(context, (int)i, moves) > 0 && moves[0].kind == MOVE_STEP &&
                         moves[0].choice != CHOICE_ALARM;
        task->next = task->can_move ? task->next : task->doing;
        task->pid =
            kernel->threads[i].life == LIFE_RUNNING ? channel->pids[kernel->threads[i].process] : 0;
    }
    control.finished = !anyone_runs();
    return true;
}

/* These moves replace all that lay ahead. */
static bool plan(const struct schedule *ahead)
{
    control.line.count = control.position = made_so_far().count;
    control.line.loops = ahead->loops;
    control.line.loop_start = control.position + ahead->loop_start;
    for (size_t i = 0; i < ahead->count; i++)
        if (!schedule_add(&control.line, ahead->moves[i], control.error))
            return false;
    return true;
}

static bool make_move(void *context, struct move move)
{
    if (move.choice == CHOICE_WAKE)
        move = (struct move){
            .worker = move.worker, .choice = CHOICE_VALUE, .value = __builtin_ctz(move.wakes)};

    const bool is_on_line = control.position < control.line.count &&
                            moves_equal(&move, &control.line.moves[control.position]);
    return (is_on_line || plan(&(struct schedule){.moves = &move, .count = 1})) &&
           go(context, control.position + 1);
}

/* `first` is 0 for the start. */
static void search(struct findings *findings, memory_version first)
{
    static struct program quiet;
    static struct error ignored; /* the user may never come there */

    quiet = *stepping.program;
    quiet.expect = quiet.judge = NULL;
    ignored = (struct error){0};
    *findings = (struct findings){.program = &quiet, .deadline = INT64_MAX, .error = &ignored};
    explore_program(findings, &(struct exploration){.first = first, .most_work = WORK_OF_A_SECOND});
    step.refusal = (struct error){0};
}

static bool hint(void *context, char *text, size_t size)
{
    const struct report *const report = stepping.report;
    const struct finding *nearest = NULL;
    struct findings findings;

    search(&findings, state_save());
    text[0] = '\0';
    for (size_t i = 0; i < report->property_count; i++) {
        const struct finding *const each = &findings.of[i];

        if (!each->is_found || !report->properties[i].required ||
            report->properties[i].answer == ANSWER_VIOLATED ||
            each->schedule.stop_count != control.line.stop_count ||
            (nearest && nearest->schedule.count <= each->schedule.count))
            continue;
        nearest = each;
        text[0] = '\0';
        append(text, size, "%s can be broken in %zu more %s. The way there now lies ahead.",
               report->properties[i].name, each->schedule.count,
               each->schedule.count == 1 ? "step" : "steps");
    }
    if (!nearest)
        append(text, size,
               "The search has found no way from here to break another required property.");

    const bool ok = !nearest || plan(&nearest->schedule);
    findings_free(&findings);
    return ok && go(context, control.position);
}

static bool is_sound(void *context)
{
    (void)context;
    return !interrupt_signal() && control.error->kind == ERROR_NONE;
}

struct step_control *program_stepping_start(const struct program *program, const char *schedule,
                                            struct report *report, struct error *error)
{
    struct findings findings;

    number_rule = NUMBERS_IN_SEQUENCE;
    stepping.program = program;
    stepping.report = report;
    control = (struct step_control){.report = report,
                                    .picture = {draw_output, NULL},
                                    .error = error,
                                    .can_wake = program->spurious,
                                    .moves = list_moves,
                                    .move = make_move,
                                    .go = go,
                                    .hint = hint,
                                    .is_sound = is_sound};
    if (schedule) {
        if (!schedule_parse_program(&control.line, schedule, error) ||
            !program_report_steps(program, &control.line, QUICK_SEARCH, report, error))
            return NULL;
    } else {
        search(&findings, 0);
        findings_free(&findings);
        learned_save_stops(&control.line);
    }
    return go(NULL, control.line.count) ? &control : NULL;
}

void program_stepping_stop(void)
{
    if (stepping.is_running)
        relay_stop(stepping.report);
    stepping.is_running = false;
    schedule_free(&control.line);
}
