#include "loader/solution/hint.h"

#include "loader/messages.h"
#include "loader/solution/rules.h"
#include "model/source.h"

#include <string.h>

/* Given one of the lab's objects, these stop the compiler before the rules can speak. */
static const char *const direct_calls[] = {
    "sem_t",
    "sem_init",
    "sem_wait",
    "sem_trywait",
    "sem_post",
    "pthread_mutex_init",
    "pthread_mutex_lock",
    "pthread_mutex_unlock",
    "pthread_cond_init",
    "pthread_cond_wait",
    "pthread_cond_signal",
    "pthread_cond_broadcast",
    "atomic_init",
    "atomic_load",
    "atomic_store",
    "atomic_exchange",
    "atomic_fetch_add",
};

void hint_append(char *message, size_t size, const struct source_file *file, const char *words)
{
    char complaint[400], code[SOURCE_CODE_SIZE];
    const int line = messages_first_error(words, file->name, complaint, sizeof complaint);

    if (line <= 0)
        return;
    source_line(file->text, line, code);
    for (size_t i = 0; i < COUNT_OF(direct_calls); i++) {
        if (find_identifier(code, direct_calls[i])) {
            const struct rule *rule = rule_against(direct_calls[i]);

            append(message, size, ". Line %d uses %s, %s: %s", line, direct_calls[i], rule->cause,
                   rule->cure);
            return;
        }
    }
    if (strstr(complaint, "lab_on_") || strstr(complaint, "parameter of incompatible type 'lab_"))
        append(message, size,
               ". An operation takes the address of an object of its own kind, as in "
               "lab_load(&lock->turn)");
    else if (strstr(complaint, "lab_word") || strstr(complaint, "where scalar is required") ||
             strstr(complaint, "wrong type argument to"))
        append(message, size,
               ". A lab_word allows no plain access: if line %d has one, read it with "
               "lab_load(&word), and write it with lab_store(&word, value)",
               line);
}
