#include "programs/program.h"

#include "base/heap.h"
#include "base/names.h"
#include "base/shell.h"
#include "programs/code/lines.h"
#include "programs/imports.h"
#include "programs/kernel/learned.h"
#include "programs/library/data.h"
#include "programs/machine/machine.h"
#include "programs/outputs.h"
#include "programs/search/races.h"

#include <stdlib.h>
#include <string.h>

static const struct property_report properties[PROGRAM_PROPERTIES] = {
    [NO_DEADLOCK] = {"no-deadlock", "no process or thread waits for ever", .required = true},
    [NO_LIVELOCK] = {"no-livelock", "no fair run goes round in circles for ever", .required = true},
    [NO_DATA_RACE] = {"no-data-race",
                      "no two tasks are about to touch the same memory, one of them to write",
                      .required = true},
    [NO_CRASH] = {"no-crash",
                  "no assertion fails, and no process dies of a signal that it did not ask for",
                  .required = true},
    [NO_MISUSE] = {"no-misuse", "every semaphore and lock is used as POSIX allows",
                   .required = true},
    [CLEAN_EXIT] = {"clean-exit",
                    "it ends with status 0, waits for every child, and leaves nothing behind",
                    .required = false},
    [OUTPUT_ACCEPTED] = {"output-accepted", "whatever it prints is accepted", .required = true},
};

/* What `world` points to lasts as long as the lab. */
static struct arena lasting;

bool words_add(struct words *words, const char *word, struct error *error)
{
    if (words->count == MAX_WORDS)
        return error_invalid(error, "'%s' is one too many: the lab takes %d words of a kind", word,
                             MAX_WORDS);
    words->items[words->count++] = word;
    return true;
}

/* "dir/other.c" is run as "other". */
static const char *executable_name(const char *path)
{
    const char *const name = basename(path), *const dot = strrchr(name, '.');

    return arena_format(&lasting, "%.*s", (int)(dot ? (size_t)(dot - name) : strlen(name)), name);
}

static bool add_image(const struct program *program, const char *const paths[], struct error *error)
{
    static const char *const senders[] = {"kill",  "killpg",    "raise",   "pthread_kill",
                                          "alarm", "setitimer", "sigqueue"};
    static const char *const redirectors[] = {"dup", "dup2", "freopen"};

    if (world.image_count == MAX_IMAGES)
        return error_invalid(error, "the lab takes at most %d executables", MAX_IMAGES);

    const struct image *const image =
        image_load(paths, program->flags.items, import_resolve, error);
    if (!image)
        return false;
    world.exec_names[world.image_count] = executable_name(paths[0]);
    world.images[world.image_count++] = image;
    world.cancels |= image_imports(image, "pthread_cancel");
    for (size_t i = 0; i < COUNT_OF(senders); i++)
        world.signals |= image_imports(image, senders[i]) ? UINT64_MAX : 0;
    for (size_t i = 0; i < COUNT_OF(redirectors); i++)
        world.redirects |= image_imports(image, redirectors[i]);
    return true;
}

static bool add_started(const struct program *program, const char *const paths[],
                        const char *const arguments[], struct error *error)
{
    struct words *const all = arena_allocate(&lasting, 1, sizeof *all);
    size_t size = 0;

    if (world.started_count == MAX_STARTED)
        return error_invalid(error, "--with is given too often: give it at most %d times",
                             MAX_STARTED - 1);
    words_add(all, arena_format(&lasting, "./%s", executable_name(paths[0])), error);
    for (; *arguments; arguments++)
        if (!words_add(all, *arguments, error))
            return false;
    for (size_t i = 0; i < all->count; i++)
        size += strlen(all->items[i]) + 1;
    if (size >= ARGUMENTS_SIZE)
        return error_invalid(error, "the arguments of %s are longer than %d bytes", paths[0],
                             ARGUMENTS_SIZE - 1);
    world.arguments[world.started_count++] = all->items;
    return add_image(program, paths, error);
}

bool program_split_with(const char *text, struct words *files, struct words *arguments,
                        struct error *error)
{
    while (*(text += strspn(text, " "))) {
        char *const word = arena_allocate(&lasting, strlen(text) + 1, 1);

        for (char *end = word; *text && *text != ' '; *end++ = *text++)
            text += text[0] == '\\' && (text[1] == ' ' || text[1] == '\\');
        if (!words_add(files->count == 0 || (arguments->count == 0 && is_c_file(word)) ? files
                                                                                       : arguments,
                       word, error))
            return false;
    }
    return files->count > 0 ||
           error_invalid(error, "--with needs a C file, as in --with='producer.c 3'");
}

static bool add_with(const struct program *program, const char *text, struct error *error)
{
    struct words paths = {0}, arguments = {0};

    return program_split_with(text, &paths, &arguments, error) &&
           add_started(program, paths.items, arguments.items, error);
}

static bool choose_required(const char *list, struct report *report, struct error *error)
{
    for (size_t i = 0; i < report->property_count; i++)
        report->properties[i].required = false;
    for (size_t length;; list += length + 1) {
        const char *const name =
            arena_format(&report->arena, "%.*s", (int)(length = strcspn(list, ",")), list);
        char known[256] = "";
        size_t i = 0;

        for (; i < report->property_count && !names_match(name, properties[i].name); i++)
            append(known, sizeof known, "%s%s", i ? ", " : "", properties[i].name);
        if (i == report->property_count)
            return error_invalid(error,
                                 "--require: '%s' is no property of this program: choose from %s",
                                 name, known);
        report->properties[i].required = true;
        if (!list[length])
            return true;
    }
}

static json_t *options_of(const struct program *program)
{
    const struct {
        const char *name, *text;
    } texts[] = {{"atomic", program->atomic},
                 {"idle", program->idle},
                 {"stdin", program->input},
                 {"stdout", program->prints_to_file ? "file" : NULL},
                 {"expect", program->expect},
                 {"judge", program->judge},
                 {"queues", program->queues == QUEUES_WEAK ? NULL : queues_names[program->queues]}};
    json_t *options = json_object();

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (texts[i].text)
            json_put(options, texts[i].name, json_text(texts[i].text));
    if (program->trusts_sleep)
        json_put(options, "trust-sleep", json_true());
    if (program->spurious)
        json_put(options, "spurious", json_true());
    return options;
}

bool program_begin_report(const struct program *program, struct report *report, struct error *error)
{
    report->heading.solution = program->files.items[0];
    report->heading.options = options_of(program);
    report->property_count =
        program->expect || program->judge ? PROGRAM_PROPERTIES : OUTPUT_ACCEPTED;
    report->properties =
        memcpy(arena_allocate(&report->arena, 1, sizeof properties), properties, sizeof properties);
    return !program->require || choose_required(program->require, report, error);
}

bool program_load(const struct program *program, struct report *report, struct error *error)
{
    world =
        (struct world){.queues = program->queues,
                       .spurious = program->spurious,
                       .trusts_sleep = program->trusts_sleep,
                       .prints_to_file = program->prints_to_file,
                       .judges_output = program->lists_outputs || program->expect || program->judge,
                       .signals = signal_bit(SIGCHLD) | signal_bit(SIGPIPE)};
    if (!program_begin_report(program, report, error) ||
        (program->input && !(world.input = read_whole_file(&lasting, "--stdin", program->input,
                                                           &world.input_size, error))) ||
        (program->expect &&
         !read_whole_file(&report->arena, "--expect", program->expect, &(size_t){0}, error)) ||
        !add_started(program, program->files.items, program->arguments.items, error))
        return false;
    for (size_t i = 0; i < program->with.count; i++)
        if (!add_with(program, program->with.items[i], error))
            return false;
    for (size_t i = 0; i < program->exec.count; i++)
        if (!add_image(program, (const char *const[]){program->exec.items[i], NULL}, error))
            return false;
    report->heading.source = image_location(world.images[0]);
    if (!machine_open(error))
        return false;
    races_reset(program->atomic);
    if (world.judges_output || world.redirects)
        learn_stop((struct schedule_stop){.kind = STOP_BUFFERED});
    return true;
}

static void add_words(json_t *arguments, const char *prefix, const struct words *words)
{
    for (size_t i = 0; i < words->count; i++) {
        char *const word = must_format("%s%s", prefix, words->items[i]);

        json_add(arguments, json_string_nocheck(word));
        free(word);
    }
}

json_t *program_arguments(const struct program *program, const char *extra)
{
    json_t *arguments = json_array(), *options = options_of(program);

    add_words(arguments, "", &program->files);
    add_words(arguments, "", &program->flags);
    add_words(arguments, "--with=", &program->with);
    add_words(arguments, "--exec=", &program->exec);
    shell_add_options(arguments, options);
    json_decref(options);
    if (program->require)
        add_words(arguments, "--require=", &(struct words){{program->require}, 1});
    if (extra)
        json_add(arguments, json_string(extra));
    if (program->arguments.count > 0)
        json_add(arguments, json_string("--"));
    add_words(arguments, "", &program->arguments);
    return arguments;
}
