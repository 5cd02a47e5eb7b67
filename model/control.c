#include "model/control.h"

#include <stdio.h>

char task_key(int task)
{
    return (char)(task < 10 ? '0' + task : 'A' + task - 10);
}

const char *move_spell(char buffer[MOVE_TEXT_SIZE], const struct move *move)
{
    static const char *const kinds[] = {
        [MOVE_STEP] = "", [MOVE_FLUSH] = "f", [MOVE_SPURIOUS] = "s"};
    static const char *const choices[] = {
        [CHOICE_NONE] = "", [CHOICE_WAKE] = "w", [CHOICE_YES] = "y",
        [CHOICE_NO] = "n",  [CHOICE_VALUE] = "", [CHOICE_TIMEOUT] = ""};

    if (move->choice == CHOICE_ALARM)
        return "a";
    snprintf(buffer, MOVE_TEXT_SIZE, "%s%c%s", kinds[move->kind], task_key(move->worker),
             choices[move->choice]);
    for (worker_set left = move->wakes; left; left &= left - 1)
        append(buffer, MOVE_TEXT_SIZE, "%c", task_key(__builtin_ctz(left)));
    return buffer;
}
