#include "model/story.h"

#include "base/heap.h"
#include "base/status.h"
#include "base/text.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct story *story_new(void)
{
    return must_allocate(1, sizeof(struct story));
}

void story_free(struct story *story)
{
    if (!story)
        return;
    arena_free(&story->arena);
    json_decref(story->options);
    json_decref(story->replay);
    free(story->steps);
    free(story);
}

struct story_step *story_add_step(struct story *story)
{
    struct error error = {0};

    if (!reserve(&story->steps, &story->step_capacity, story->step_count + 1, sizeof *story->steps,
                 &error))
        die_of(&error);
    story->steps[story->step_count] = (struct story_step){0};
    return &story->steps[story->step_count++];
}

struct snapshot *story_add_snapshot(struct story *story)
{
    assert(story->snapshot_count < MOST_SNAPSHOTS);
    if (!story->snapshots)
        story->snapshots = arena_allocate(&story->arena, MOST_SNAPSHOTS, sizeof *story->snapshots);
    return &story->snapshots[story->snapshot_count++];
}

int story_name_width(const struct story *story)
{
    int widest = 0;

    for (size_t i = 0; i < story->task_count; i++)
        if (text_width(story->tasks[i].name) > widest)
            widest = text_width(story->tasks[i].name);
    return widest;
}

bool stories_agree(const struct story *a, const struct story *b)
{
    const bool both_stuck = a->deadlocked && b->deadlocked;
    const size_t length = both_stuck && a->loops ? a->loop_start : a->step_count;

    if (length != (both_stuck && b->loops ? b->loop_start : b->step_count) ||
        (!both_stuck && a->loops != b->loops) || !json_equal(a->options, b->options))
        return false;
    for (size_t i = 0; i < length; i++)
        if (strcmp(a->steps[i].move, b->steps[i].move) != 0)
            return false;
    return true;
}
