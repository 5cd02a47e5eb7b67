#include "programs/story/teller.h"

#include "base/child.h"
#include "base/status.h"
#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/machine/access.h"
#include "programs/machine/action.h"
#include "programs/machine/machine.h"
#include "programs/machine/naming.h"
#include "programs/search/races.h"
#include "programs/story/scene.h"
#include "programs/story/snapshot.h"
#include "programs/story/words.h"

#include <stdlib.h>
#include <string.h>

static struct teller *at_work;
static char remarks[WORDS_SIZE], printed[WORDS_SIZE];

/* A thread has the number that it was given, or given a pointer to, if no sibling has that one. */
static int index_for(const struct story *story, const char *role, const struct thread *thread)
{
    const int *const pointer = as_pointer(thread->arguments[1]);
    const bool is_thread = thread->process != thread_number(thread);
    long wanted = is_thread ? thread->arguments[1] : -1;
    int next = 1, signal;

    if (is_thread && space_offset(pointer) < SPACE_SIZE &&
        (const unsigned char *)pointer >=
            world.images[process_of(thread)->image]->data && /* no string */
        !access_obstacle(thread, pointer, sizeof *pointer, false, &signal))
        wanted = (uintptr_t)pointer % sizeof *pointer == 0 ? *pointer : -1;
    for (size_t i = 0; i < story->task_count; i++) {
        if (strcmp(story->tasks[i].role, role) == 0) {
            wanted = story->tasks[i].index == wanted ? -1 : wanted;
            next = story->tasks[i].index >= next ? story->tasks[i].index + 1 : next;
        }
    }
    return wanted >= 0 && wanted < MOST_TASKS ? (int)wanted : next;
}

/* Whether the schedule starts only one thread in this function. */
static bool is_only_one(const struct teller *teller, code_site function)
{
    size_t count = 0;

    for (size_t i = 0; i < teller->start_count; i++)
        count += teller->starts[i] == function;
    return count == 1;
}

static void name_task(struct teller *teller, const struct thread *thread)
{
    struct story *const story = teller->story;
    const bool is_process = thread->process == thread_number(thread);
    const bool is_started = is_process && process_of(thread)->was_started;
    const char *const role = !is_process               ? site_function(thread->site)
                             : !is_started             ? "child"
                             : world.started_count > 1 ? world.exec_names[process_of(thread)->image]
                                                       : "main";
    const int index = index_for(story, role, thread);
    const bool is_numbered =
        is_process ? !is_started || index > 1 : !is_only_one(teller, thread->site);
    const size_t number = story->task_count < MOST_TASKS ? story->task_count++ : MOST_TASKS - 1;

    story->tasks[number] = (struct task){
        is_numbered ? arena_format(&story->arena, "%s %d", role, index) : role, role, index};
    teller->tasks[number] =
        (struct task_notes){.parent = is_started ? -1 : teller->task_of[thread->creator],
                            .is_process = is_process,
                            .born_at = thread->site,
                            .argument = is_process ? NULL : as_pointer(thread->arguments[1])};
    teller->task_of[thread_number(thread)] = (int)number;
}

static void list_starts(struct teller *teller, const struct schedule *schedule)
{
    machine_start_schedule(schedule);
    for (size_t i = 0; i < schedule->count && teller->start_count < MOST_TASKS; i++) {
        const struct thread *const thread = &kernel->threads[schedule->moves[i].worker];

        if (thread->call == &call_thread_create && next_action(thread) == ACTION_CALL)
            teller->starts[teller->start_count++] = site_at(as_pointer(thread->arguments[0]));
        machine_step(schedule->moves[i]);
    }
}

static void hear_remark(const char *format, long number, int task)
{
    if (task != NO_PLACE && strncmp(format, "makes", strlen("makes")) == 0)
        name_task(at_work, &kernel->threads[task]);
    if (task != NO_PLACE && strcmp(format, "kills %s") == 0 &&
        step.thread->call->run == call_kill.run &&
        (step.thread->arguments[1] == SIGUSR1 || step.thread->arguments[1] == SIGUSR2))
        at_work->tasks[at_work->task_of[task]].died_of_user_signal = true;
    append(remarks, sizeof remarks, "%s", remarks[0] ? ", " : "");
    if (task == NO_PLACE && strstr(format, "%s"))
        append(remarks, sizeof remarks, format, signal_name((int)number));
    else if (task == NO_PLACE)
        append(remarks, sizeof remarks, format, number);
    else
        append(remarks, sizeof remarks, format, teller_name(at_work, (size_t)task));
}

static void hear_print(bool is_error, const char *text, size_t size)
{
    (void)is_error;
    append_printed(printed, text, size);
}

struct teller *teller_open(const struct program *program, const struct schedule *schedule)
{
    struct teller *const teller = must_allocate(1, sizeof *teller);
    struct story *const story = teller->story = story_new();

    teller->program = program;
    teller->raced = NO_VARIABLE;
    story->source = image_location(world.images[0]);
    story->tasks = arena_allocate(&story->arena, MOST_TASKS, sizeof *story->tasks);
    story->variables = arena_allocate(&story->arena, MOST_VARIABLES, sizeof *story->variables);
    if (!program->is_stepped) /* or else a name could change as more threads come */
        list_starts(teller, schedule);
    machine_start_schedule(schedule);
    FOR_THREADS(thread)
        name_task(teller, thread);
    return teller;
}

static const char *task_at(struct teller *teller, const char *name, code_site site)
{
    const struct location where = site_location(site);

    return where.line ? arena_format(&teller->story->arena, "%s, at %s,", name, where.label) : name;
}

/* The name of a crash's object has to be found while its process is still there. */
static void note_faults(struct teller *teller, const struct thread *before, const char *subject)
{
    for (uint32_t fresh = step.broken & ~teller->broken; fresh; fresh &= fresh - 1) {
        const int property = __builtin_ctz(fresh);
        const struct fault *const fault = &step.faults[property];
        char name[NAME_SIZE] = "", text[4 * WORDS_SIZE] = "";

        if (fault->object && step.thread->life == LIFE_RUNNING)
            name_memory(step.thread, fault->object, 1, name);
        append(text, sizeof text, "%s ",
               task_at(teller,
                       fault->task == NO_PLACE ? "the program" : teller_name(teller, fault->task),
                       fault->site == before->site ? thread_site(before) : fault->site));
        append(text, sizeof text, fault->format,
               fault->text ? fault->text
               : name[0]   ? name
               : subject   ? subject
                           : "memory");
        teller->faults[property] = arena_text(&teller->story->arena, text);
        teller->culprits[property][0] = fault->task == NO_PLACE ? -1 : teller->task_of[fault->task];
        teller->culprits[property][1] = -1;
    }
    teller->broken |= step.broken;
}

static const char *about_to(struct teller *teller, const struct thread *thread)
{
    const struct location where = site_location(thread->site);

    return arena_format(&teller->story->arena, "%s is about to %s it at %s",
                        teller_name(teller, thread_number(thread)),
                        thread->arguments[ACCESS_KIND] & ACCESS_WRITE ? "write" : "read",
                        location_label(&where));
}

static void note_race(struct teller *teller, const struct thread *thread)
{
    const struct thread *const other =
        teller->broken >> NO_DATA_RACE & 1 ? NULL : race_partner(thread);

    if (!other)
        return;

    const struct thread *const both[] = {other, thread};
    teller->broken |= 1U << NO_DATA_RACE;
    teller->raced = teller_subject(
        teller, both[thread->arguments[ACCESS_SIZE] < other->arguments[ACCESS_SIZE]]);
    teller->faults[NO_DATA_RACE] = arena_format(
        &teller->story->arena, "there is a data race on %s: %s, and %s",
        teller->story->variables[teller->raced], about_to(teller, other), about_to(teller, thread));
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        const int task = teller->culprits[NO_DATA_RACE][i] =
            teller->task_of[thread_number(both[i])];
        const void *const address = as_pointer(both[i]->arguments[ACCESS_ADDRESS]);

        teller->raced_on_argument |= teller->tasks[task].argument == address &&
                                     stack_of(address) == both[1 - i]->stack &&
                                     !(both[i]->arguments[ACCESS_KIND] & ACCESS_WRITE);
    }
}

/* The nearest `if` or `while` on this line, or on the few before it. */
static bool is_guarded_by_if(const struct location *where)
{
    char code[SOURCE_CODE_SIZE];

    for (int line = where->line; where->text && line > 0 && line > where->line - 4; line--) {
        source_line(where->text, line, code);
        if (find_identifier(code, "while") || find_identifier(code, "for") ||
            find_identifier(code, "do"))
            return false;
        if (find_identifier(code, "if"))
            return true;
    }
    return false;
}

static void note_habits(struct teller *teller, const struct thread *before,
                        const struct story_step *told)
{
    struct task_notes *const notes = &teller->tasks[told->task];

    if (strcmp(before->call->name, "fork") == 0 && notes->is_process &&
        notes->born_at == before->site)
        notes->forked_again = before->site;
    if ((before->call->flags & CALL_SLEEPS) && before->phase == PHASE_WOKEN)
        notes->woke_after_if = is_guarded_by_if(&told->location) ? before->site : NO_CODE;
    if (told->variable != NO_VARIABLE &&
        (strcmp(remarks, "wakes nobody") == 0 || strcmp(remarks, "wakes 0") == 0))
        teller->variables[told->variable].lost_signal = true;
    notes->has_handled_signal |= strstr(remarks, "handler") != NULL;
}

static const char *step_text(struct teller *teller, const struct thread *before, enum action action,
                             char text[WORDS_SIZE])
{
    const struct thread *const after = step.thread;

    if (printed[0])
        return arena_text(&teller->story->arena, printed);
    if (action == ACTION_SIGNAL || action == ACTION_CANCEL)
        return arena_text(&teller->story->arena, remarks);
    if (before->call == &call_access && (before->arguments[ACCESS_KIND] & ACCESS_WRITE) &&
        after->life == LIFE_RUNNING)
        append_value(text, ", now ", after, as_pointer(before->arguments[ACCESS_ADDRESS]),
                     (size_t)before->arguments[ACCESS_SIZE]);
    if (step.error && !(before->call->flags & CALL_OUTLASTS))
        append(remarks, sizeof remarks, "%sfails with %s", remarks[0] ? ", " : "",
               strerrorname_np(step.error));
    return arena_format(&teller->story->arena, "%s%s%s", text, remarks[0] ? ": " : "", remarks);
}

static bool matters(const struct teller *teller, const struct thread *before, enum action action)
{
    return teller->keeps_all || teller->story->loops || step.broken || step.error ||
           action != ACTION_CALL || !(before->call->flags & CALL_SETUP) ||
           strcmp(before->call->name, "sem_init") == 0;
}

void teller_step(struct teller *teller, struct move move)
{
    const struct thread *const thread = &kernel->threads[move.worker], before = *thread;
    const bool is_alarm = move.choice == CHOICE_ALARM,
               is_told = !is_alarm && (!teller->is_quiet || thread->call == &call_crash);
    const enum action action = is_alarm ? ACTION_SIGNAL : next_action(thread);
    struct story_step told = {.task = teller->task_of[move.worker],
                              .op = is_alarm ? "alarm" : before.call->name,
                              .move = arena_text(&teller->story->arena, move_text(&move)),
                              .variable = is_told ? teller_subject(teller, thread) : NO_VARIABLE};
    const char *subject =
        told.variable == NO_VARIABLE ? NULL : teller->story->variables[told.variable];
    char text[WORDS_SIZE] = "", object[NAME_SIZE] = "";

    if (teller->story->snapshot_count == 0 && !teller->is_quiet)
        scene_take_snapshot(teller);
    if (is_told) {
        told.location = thread_location(thread);
        describe_call(thread, subject, text);
    }
    if (!is_alarm && before.call == &call_crash && before.arguments[CRASH_OBJECT]) {
        name_memory(thread, as_pointer(before.arguments[CRASH_OBJECT]), 1, object);
        subject = object;
    }
    if (!is_alarm && before.call == &call_rand)
        append(text, sizeof text, " gives %d", move.value);
    printed[0] = remarks[0] = '\0';
    append(remarks, sizeof remarks, "%s", is_alarm ? "its alarm rings" : "");
    at_work = teller;
    listener.remarked = hear_remark;
    listener.printed = hear_print;
    machine_step(move);
    listener.remarked = NULL;
    listener.printed = NULL;

    const uint32_t known = teller->broken;
    if (!is_alarm)
        note_habits(teller, &before, &told);
    note_faults(teller, &before, subject);
    note_race(teller, thread);
    if (teller->is_quiet || !(teller->broken != known || matters(teller, &before, action))) {
        teller->story->left_out += teller->is_quiet;
        return;
    }
    told.text = step_text(teller, &before, action, text);
    told.broken = teller->broken & ~known;
    *story_add_step(teller->story) = told;
    teller->story->length++;
    scene_take_snapshot(teller);
}

void teller_begin_loop(struct teller *teller)
{
    teller->story->loops = true;
    teller->story->loop_start = teller->story->step_count;
}

struct story *teller_close(struct teller *teller)
{
    struct story *const story = teller->story;

    scene_show_end(teller);
    free(teller);
    return story;
}
