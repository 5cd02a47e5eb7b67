#include "model/schedule.h"

#include "base/heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define VERSION "v1:"

bool moves_equal(const struct move *a, const struct move *b)
{
    return a->kind == b->kind && a->worker == b->worker && a->choice == b->choice &&
           a->wakes == b->wakes && a->value == b->value;
}

const char *move_format(char buffer[MOVE_TEXT_SIZE], const struct move *move)
{
    static const char *const kinds[] = {"", "f", "s"};
    static const char *const choices[] = {"", "", "y", "n", "v", "t", "a"};

    snprintf(buffer, MOVE_TEXT_SIZE, "%s%d%s", kinds[move->kind], move->worker,
             choices[move->choice]);
    if (move->choice == CHOICE_VALUE)
        append(buffer, MOVE_TEXT_SIZE, "%d", move->value);
    for (int worker = 0; worker < MAX_SCHEDULED_WORKERS; worker++)
        if (move->wakes & WORKER_BIT(worker))
            append(buffer, MOVE_TEXT_SIZE, "w%d", worker);
    return buffer;
}

bool schedule_add(struct schedule *schedule, struct move move, struct error *error)
{
    if (!reserve(&schedule->moves, &schedule->capacity, schedule->count + 1, sizeof move, error))
        return false;
    schedule->moves[schedule->count++] = move;
    return true;
}

bool schedule_add_stop(struct schedule *schedule, struct schedule_stop stop, struct error *error)
{
    if (!reserve(&schedule->stops, &schedule->stop_capacity, schedule->stop_count + 1, sizeof stop,
                 error))
        return false;
    schedule->stops[schedule->stop_count++] = stop;
    return true;
}

void schedule_free(struct schedule *schedule)
{
    free(schedule->stops);
    free(schedule->moves);
    *schedule = (struct schedule){0};
}

static bool skip(const char **text, const char *expected)
{
    if (strncmp(*text, expected, strlen(expected)) != 0)
        return false;
    *text += strlen(expected);
    return true;
}

static bool read_number(const char **text, int most, int *number)
{
    const char *start = *text;
    int64_t value = 0;

    for (; **text >= '0' && **text <= '9' && value <= most; ++*text)
        value = value * 10 + (**text - '0');
    *number = value <= most ? (int)value : 0;
    return *text > start && value <= most;
}

static bool read_move(const char **text, bool of_program, struct move *move, int *times)
{
    *move = (struct move){.kind = skip(text, "f")   ? MOVE_FLUSH
                                  : skip(text, "s") ? MOVE_SPURIOUS
                                                    : MOVE_STEP};
    if (!read_number(text, (of_program ? MAX_SCHEDULED_THREADS : MAX_SCHEDULED_WORKERS) - 1,
                     &move->worker))
        return false;
    if (move->kind == MOVE_STEP && of_program) {
        move->choice = skip(text, "t")   ? CHOICE_TIMEOUT
                       : skip(text, "a") ? CHOICE_ALARM
                       : skip(text, "v") ? CHOICE_VALUE
                                         : CHOICE_NONE;
        if (move->choice == CHOICE_VALUE && !read_number(text, INT32_MAX, &move->value))
            return false;
    } else if (move->kind == MOVE_STEP) {
        for (int woken; skip(text, "w"); move->wakes |= WORKER_BIT(woken))
            if (!read_number(text, MAX_SCHEDULED_WORKERS - 1, &woken))
                return false;
        move->choice = move->wakes       ? CHOICE_WAKE
                       : skip(text, "y") ? CHOICE_YES
                       : skip(text, "n") ? CHOICE_NO
                                         : CHOICE_NONE;
    }
    *times = 1;
    return !skip(text, "x") || (read_number(text, MAX_SCHEDULE_LENGTH, times) && *times > 0);
}

static bool read_stop(const char **text, struct schedule_stop *stop)
{
    stop->kind = skip(text, "buffered") ? STOP_BUFFERED
                 : skip(text, "clock")  ? STOP_CLOCK
                                        : STOP_AT_ACCESS;
    if (stop->kind != STOP_AT_ACCESS)
        return true;
    if (!read_number(text, INT32_MAX, &stop->line))
        return false;
    if (skip(text, ":")) {
        stop->file = stop->line;
        if (!read_number(text, INT32_MAX, &stop->line))
            return false;
    }
    if (!skip(text, ".") || !read_number(text, INT32_MAX, &stop->column))
        return false;
    stop->kind = skip(text, "loop") ? STOP_IN_LOOP : STOP_AT_ACCESS;
    return true;
}

static char *write_stop(char *end, const struct schedule_stop *stop)
{
    if (stop->kind == STOP_BUFFERED || stop->kind == STOP_CLOCK)
        return stpcpy(end, stop->kind == STOP_CLOCK ? "clock" : "buffered");
    if (stop->file)
        end += sprintf(end, "%d:", stop->file);
    return end + sprintf(end, "%d.%d%s", stop->line, stop->column,
                         stop->kind == STOP_IN_LOOP ? "loop" : "");
}

static bool read_item(struct schedule *schedule, const char **text, bool of_program,
                      struct error *error)
{
    const char *const item = *text;
    const size_t length = strcspn(item, ",");
    struct move move = {0};
    struct schedule_stop stop = {0};
    int times = 0;
    bool sound;

    if (skip(text, "loop")) {
        sound = !schedule->loops;
        schedule->loops = true;
        schedule->loop_start = schedule->count;
    } else if (of_program && skip(text, "@")) {
        sound = read_stop(text, &stop);
        if (!schedule_add_stop(schedule, stop, error))
            return false;
    } else {
        sound = read_move(text, of_program, &move, &times);
    }
    if (!sound || *text != item + length)
        return error_invalid(error,
                             "step %zu of the schedule, '%.*s', is malformed: expected a move such "
                             "as 0, 1x3, 0w2 or f1, or one 'loop'. Copy the whole of --schedule "
                             "from the output of check",
                             schedule->count + 1, length < 40 ? (int)length : 40, item);
    if (schedule->count + (size_t)times > MAX_SCHEDULE_LENGTH)
        return error_invalid(error,
                             "step %zu of the schedule makes it too long: keep it to %d steps",
                             schedule->count + 1, MAX_SCHEDULE_LENGTH);
    while (times-- > 0)
        if (!schedule_add(schedule, move, error))
            return false;
    return true;
}

static bool parse(struct schedule *schedule, const char *text, bool of_program, struct error *error)
{
    *schedule = (struct schedule){0};
    if (!skip(&text, VERSION))
        return error_invalid(error,
                             "the schedule goes wrong before step 1: it must start with '" VERSION
                             "', the only format that this release knows. Copy the whole of "
                             "--schedule from the output of check");
    if (!*text)
        return true;
    do {
        if (!read_item(schedule, &text, of_program, error))
            return false;
    } while (skip(&text, ","));
    return true;
}

bool schedule_parse(struct schedule *schedule, const char *text, struct error *error)
{
    return parse(schedule, text, false, error);
}

bool schedule_parse_program(struct schedule *schedule, const char *text, struct error *error)
{
    return parse(schedule, text, true, error);
}

char *schedule_format(const struct schedule *schedule, struct error *error)
{
    size_t size = sizeof VERSION ",loop" +
                  schedule->stop_count * sizeof ",@2147483647:2147483647.2147483647loop";

    for (size_t i = 0; i < schedule->count; i++)
        size += strlen(move_text(&schedule->moves[i])) + 1;

    char *const text = allocate(size, 1, error);
    if (!text)
        return NULL;

    char *const start = stpcpy(text, VERSION);
    char *end = start;
    for (size_t i = 0; i < schedule->stop_count; i++)
        end = write_stop(stpcpy(end, i ? ",@" : "@"), &schedule->stops[i]);
    for (size_t i = 0, next;; i = next) {
        if (schedule->loops && i == schedule->loop_start)
            end = stpcpy(end, end == start ? "loop" : ",loop");
        if (i == schedule->count)
            return text;
        for (next = i + 1; next < schedule->count; next++)
            if (!moves_equal(&schedule->moves[i], &schedule->moves[next]) ||
                (schedule->loops && next == schedule->loop_start))
                break;
        end += sprintf(end, "%s%s", end == start ? "" : ",", move_text(&schedule->moves[i]));
        if (next - i > 1)
            end += sprintf(end, "x%zu", next - i); /* never longer than the repeats would be */
    }
}
