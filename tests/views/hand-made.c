#include "tests/views/hand-made.h"

static const char source[] = "void cross(void)\n"
                             "{\n"
                             "    step_on(bridge);\n"
                             "    await_room(bridge);\n"
                             "}\n";

static const struct location top = {"goats.c", "goats.c:1", source, 1};
static const struct location stepping = {"goats.c", "goats.c:3", source, 3};
static const struct location waiting = {"goats.c", "goats.c:4", source, 4};

static void draw(const void *context, bool one_row, struct canvas *canvas)
{
    (void)context;
    canvas_put(canvas, 0, 0, TONE_BUSY, one_row ? "a plank" : "a bridge over a river");
}

const struct picture hand_made_picture = {draw, NULL};

static struct snapshot snapshot_after(struct story *story, size_t steps)
{
    struct scene *scene = scene_begin();
    struct snapshot snapshot = {
        .tasks = arena_allocate(&story->arena, story->task_count, sizeof *snapshot.tasks),
        .variables = arena_allocate(&story->arena, 1, sizeof *snapshot.variables)};

    for (size_t i = 0; i < story->task_count; i++)
        snapshot.tasks[i] = (struct task_state){.doing = "grazes",
                                                .op = "step_on",
                                                .location = stepping,
                                                .pid = 7000 + (long)i,
                                                .can_move = true,
                                                .next = "will step on",
                                                .upcoming = stepping};
    for (size_t i = 0; i < steps; i++) {
        struct task_state *task = &snapshot.tasks[story->steps[i].task];

        task->phase = PHASE_TRYING;
        task->stuck = true;
        task->can_move = false;
        task->doing = task->next = "waits for room";
        task->holds = "one end";
        task->op = "await_room";
        task->location = task->upcoming = waiting;
    }
    snapshot.variables[0] =
        (struct variable_state){arena_format(&story->arena, "%zu", steps),
                                arena_format(&story->arena, "%zu on it", steps), .width = 2};
    (void)scene_add_place(scene, (struct scene_place){.width = SCENE_ACROSS, .height = SCENE_DOWN},
                          "a bridge over a river");
    snapshot.scene = scene_copy(&story->arena, scene);
    return snapshot;
}

struct story *hand_made_story(size_t tasks)
{
    static const struct story_event meeting = {"meet", "meets the other"};
    static const char *variables[] = {"bridge"};
    struct story *story = story_new();

    story->options = json_pack("{s:i}", "planks", 1);
    story->source = top;
    story->task_count = tasks;
    story->tasks = arena_allocate(&story->arena, tasks, sizeof *story->tasks);
    for (int i = 0; i < (int)tasks; i++)
        story->tasks[i] = (struct task){arena_format(&story->arena, "goat %d", i), "goat", i};
    story->variables = variables;
    story->variable_count = COUNT_OF(variables);

    for (int i = 0; i < HAND_MADE_STEPS; i++) {
        const int task = i == 0 ? 0 : (int)tasks - 1;

        *story_add_step(story) =
            (struct story_step){.task = task,
                                .move = arena_format(&story->arena, "%d", task),
                                .op = "step_on",
                                .text = arena_format(&story->arena, "bridge := %d", i + 1),
                                .location = stepping,
                                .events = &meeting,
                                .event_count = (size_t)i,
                                .value = i + 1,
                                .has_value = true,
                                .broken = (uint32_t)i};
    }
    story->length = HAND_MADE_STEPS;
    for (size_t steps = 0; steps <= HAND_MADE_STEPS; steps++)
        *story_add_snapshot(story) = story->end = snapshot_after(story, steps);
    story->ends_stuck = story->deadlocked = true;
    story->sentence = "neither goat gives way";
    story->replay = json_pack("[s, s]", "goats.c", "--schedule=v1:0,39");
    return story;
}

void hand_made_check(struct report *report)
{
    report->heading = (struct heading){
        .solution = "goats.c", .options = json_pack("{s:i}", "planks", 1), .source = top};
    report->property_count = 2;
    report->properties = arena_allocate(&report->arena, 2, sizeof *report->properties);
    report->properties[0] =
        (struct property_report){"all-cross", "every goat crosses", true, ANSWER_VIOLATED,
                                 .story = hand_made_story(HAND_MADE_TASKS)};
    report->properties[1] =
        (struct property_report){"all-dry", "no goat falls in", false, .answer = ANSWER_HOLDS};
    sheet_count(&report->sheet, "most-on-bridge", 2);
    report->search.states = 1234;
    report->search.coverage = "one plank";
    report->verdict = report_verdict(report);
}

void hand_made_run(struct report *report, size_t tasks)
{
    static struct process_report processes[] = {
        {{"goat 0", "goat", 0}, .depth = 0, .pid = 7000, .ppid = 6999, .end = "exit 0"},
        {{"goat 1", "goat", 1}, .depth = 1, .pid = 7001, .ppid = 7000, .end = "exit 0"},
        {{"goat 2", "goat", 2}, .depth = 2, .pid = 7002, .ppid = 7001, .end = "exit 0"},
    };
    static struct timed_event meeting = {1, .task = 1, .broken = 1, {"meet", "meets the other"}};
    struct story *story = hand_made_story(tasks);

    hand_made_check(report);
    story->events = report->properties[0].story->events = &meeting;
    story->event_count = report->properties[0].story->event_count = 1;
    report->run = (struct run_report){.settings = "",
                                      .story = story,
                                      .stepped = true,
                                      .supervisor = 6999,
                                      .processes = processes,
                                      .process_count = COUNT_OF(processes)};
}
