/* run-problem check FILE.c, and run-problem FILE.c, for a whole program. */
#include "base/interrupt.h"
#include "base/random.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/program-options.h"
#include "programs/check.h"
#include "programs/run.h"
#include "programs/stepping.h"
#include "views/html/report-page.h"
#include "views/progress.h"
#include "views/report.h"
#include "views/terminal/screen.h"
#include "views/terminal/step.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

static struct program program;
static struct page page;
static bool json, quiet;
static struct error error;

static void parse(struct options *options, int argc, char **argv)
{
    options->operands = "[MORE.c...] [-- ARGUMENT...]";
    options->most_operands = MAX_WORDS;
    options_add(options, page_option(&page));
    options_add(options, (struct option_row){"quiet", NULL, "the summary alone", .flag = &quiet});
    options_add(options, (struct option_row){"json", NULL, "one JSON object and nothing else",
                                             .flag = &json});

    const int count = program_parse(&program, options, argc, argv);
    for (int i = 0; i < count; i++) {
        const char *const ending = strrchr(argv[i], '.');

        if (!ending || strcasecmp(ending, ".c") != 0)
            die(STATUS_INVALID, "'%s' is no C file: the program's own arguments go after '--'",
                argv[i]);
        if (!words_add(&program.files, argv[i], &error))
            die_of(&error);
    }
    if (count == 0)
        die(STATUS_INVALID,
            "name the program's C file first, and a solution's problem before its file");
    page_prepare(&page);
    for (int i = 0; i < count; i++)
        page_spare(&page, "FILE.c", argv[i]);
    program.for_page = page.path != NULL;
    if (!interrupt_catch(&error))
        die_of(&error);
}

/* The answers are still printed if the page cannot be written. */
static void write_page(bool (*write)(struct page *, const struct report *, struct error *),
                       struct report *report)
{
    if (page.path && !write(&page, report, &error)) {
        complain("%s", error.message);
        report->verdict = STATUS_FAILED;
        report->error = error.message;
    }
}

static enum status finish(struct report *report)
{
    const enum status verdict = report->verdict;

    report_free(report);
    return verdict;
}

static bool show_progress(void *context, const char *doing, uint64_t states)
{
    static int64_t start;

    (void)context;
    start = start ? start : clock_now();
    progress_draw(doing, states, clock_now() - start);
    return true;
}

enum status command_check_program(int argc, char **argv)
{
    struct options options = {.command = "check FILE.c",
                              .about = "Try every schedule of a C program, just as it is written."};
    struct report report = {0};

    program_offer(&program, &options, true);
    options_add(&options, (struct option_row){"outputs", NULL, "list all that it can print",
                                              .flag = &program.lists_outputs});
    parse(&options, argc, argv);
    program.progress = show_progress;

    const bool ok = program_check(&program, &report, &error);
    progress_draw(NULL, 0, 0);
    interrupt_deliver();
    if (!ok)
        die_of(&error);
    write_page(page_write_check, &report);
    if (json)
        json_print(check_json(&report));
    else
        check_say(&report, quiet);
    return finish(&report);
}

static void show_output(bool is_error, const char *text, size_t size)
{
    (void)is_error;
    say("%.*s", (int)size, text);
    (void)fflush(stdout); /* status_finish reports a failure */
}

/* Returns whether the steps are still to be told. */
static bool run_by_hand(const char *schedule, struct report *report)
{
    const bool on_screen = isatty(STDIN_FILENO) && !screen_obstacle();

    if (!program_load(&program, report, &error))
        return false;
    if (on_screen)
        step_open_screen(&report->heading);

    struct step_control *const control = program_stepping_start(&program, schedule, report, &error);
    if (control && on_screen)
        step_on_screen(control);
    else if (control)
        step_on_lines(control, json || quiet);
    screen_close();
    program_stepping_stop();
    return control && on_screen && control->position > 0;
}

enum status command_run_program(int argc, char **argv)
{
    struct options options = {.command = "FILE.c",
                              .about =
                                  "Run a C program on real processes, and say what went wrong."};
    uint64_t entropy = (uint64_t)clock_now() ^ (uint64_t)getpid();
    long long seed = random_between(&entropy, 1, 99999);
    struct program_run run = {0};
    struct report report = {0};

    program_offer(&program, &options, false);
    options_add(&options, (struct option_row){"schedule", "TEXT",
                                              "force this interleaving, as printed by check",
                                              .text = &run.schedule});
    options_add(&options, (struct option_row){"seed", "N", "seeds the scheduler and rand",
                                              .big = &seed, .most = LLONG_MAX});
    options_add(&options, (struct option_row){
                              "step", NULL, "be the scheduler: one key moves one process or thread",
                              .flag = &program.is_stepped});
    parse(&options, argc, argv);
    run.seed = (uint64_t)seed;
    run.print = json || quiet ? NULL : show_output;

    bool tells_steps = run.schedule;
    if (program.is_stepped)
        tells_steps = run_by_hand(run.schedule, &report);
    else
        (void)program_run(&program, &run, &report, &error); /* it fails for an error or a signal */
    interrupt_deliver();
    if (error.kind != ERROR_NONE)
        die_of(&error);
    write_page(page_write_run, &report);
    if (json) {
        json_print(run_json(&report));
        return finish(&report);
    }
    say("%s", run.print && !run.schedule ? "\n" : "");
    run_say_heading(&report);
    run_say_steps(&report, quiet || !tells_steps);
    run_say(&report);
    return finish(&report);
}
