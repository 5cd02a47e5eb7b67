#include "views/terminal/step-words.h"

void describe_next(const struct story *story, int task, char text[LINE_SIZE])
{
    const struct task_state *state = &story->end.tasks[task];

    snprintf(text, LINE_SIZE, "%s", state->next);
    if (state->delayed)
        append(text, LINE_SIZE, "; holds back %s", state->delayed);
}

void describe_step(const struct story *story, size_t number, char text[LINE_SIZE])
{
    const struct story_step *step = &story->steps[number];

    snprintf(text, LINE_SIZE, "%s: %s", story->tasks[step->task].name,
             step->text[0] || step->event_count ? step->text : "begins");
    for (size_t i = 0; i < step->event_count; i++)
        append(text, LINE_SIZE, "%s%s", step->text[0] || i ? "; " : "", step->events[i].text);
}

void describe_outlook(const struct step_control *control, const char *forward, char text[LINE_SIZE])
{
    const struct schedule *line = &control->line;
    const size_t position = control->position, ahead = line->count - position;

    text[0] = '\0';
    if (position < line->count)
        append(text, LINE_SIZE, "%zu %s ahead%s. Next, with %s: %s (key %s).", ahead,
               ahead == 1 ? "step lies" : "steps lie",
               line->loops && position >= line->loop_start ? ", in the loop" : "", forward,
               control->report->run.story->tasks[line->moves[position].worker].name,
               move_keys(&line->moves[position]));
    else if (line->loops && line->loop_start == line->count)
        append(text, LINE_SIZE, "Nobody has to move from here on%s%s%s.",
               position == line->count ? ": " : "", position == line->count ? forward : "",
               position == line->count ? " leaves it so for ever" : "");
    else if (line->loops && position == line->count)
        append(text, LINE_SIZE, "All is as it was after step %zu: %s repeats the loop for ever.",
               line->loop_start, forward);
    else if (line->loops)
        append(text, LINE_SIZE, "What follows step %zu repeats for ever.", line->loop_start);
    else if (control->finished)
        append(text, LINE_SIZE, "Everyone has finished: u goes back, and q leaves.");
}
