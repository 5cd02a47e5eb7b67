#include "views/repeats.h"

#include <string.h>

enum {
    LONGEST_PERIOD = 64,
    FEWEST_HIDDEN = 3,
};

static bool same_place(const struct story_step *a, const struct story_step *b)
{
    return a->task == b->task && a->event_count == b->event_count && strcmp(a->op, b->op) == 0 &&
           strcmp(location_label(&a->location), location_label(&b->location)) == 0;
}

static bool same_words(const struct story_step *a, const struct story_step *b)
{
    bool same = same_place(a, b) && strcmp(a->text, b->text) == 0;

    for (size_t i = 0; same && i < a->event_count; i++)
        same = strcmp(a->events[i].text, b->events[i].text) == 0;
    return same;
}

/* How many more times the `period` steps from `first` come, straight after themselves. */
static size_t count_repeats(const struct story *story, size_t first, size_t period,
                            bool (*same)(const struct story_step *, const struct story_step *))
{
    const size_t end =
        story->loops && first < story->loop_start && story->loop_start < story->step_count
            ? story->loop_start
            : story->step_count;
    size_t i = first + period;

    while (i < end && !story->steps[i].broken && same(&story->steps[i], &story->steps[i - period]))
        i++;
    return (i - first) / period - 1;
}

struct repeat repeat_find(const struct story *story, size_t from)
{
    for (size_t first = from; first < story->step_count; first++) {
        for (size_t period = 1; period <= LONGEST_PERIOD; period++) {
            const size_t exact = count_repeats(story, first, period, same_words);
            const size_t alike = count_repeats(story, first, period, same_place);

            /* Where the values change, the last time shows what they come to. */
            const size_t times = exact + 1 >= alike ? exact : alike - 1;
            if (times * period >= FEWEST_HIDDEN && (times == exact || times > 1))
                return (struct repeat){first + period, period, times, times == exact};
        }
    }
    return (struct repeat){.start = story->step_count};
}
