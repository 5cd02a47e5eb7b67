/* run-problem bench */
#include "problems/mutex/bench/bench.h"
#include "base/interrupt.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "views/bench/report.h"
#include "views/html/page.h"

#define LEAST_DURATION 0.001

enum {
    MOST_WORK = 1000000
};

static struct bench bench = {.settings = {.duration = 0.1, .timeout = 2}, .trials = 5};
static bool json, csv, quiet;
static struct page page;

/* The locks are looked for once every option is known to be good: a file takes time to compile. */
static const char *lists[MAX_BENCH_LOCKS];
static size_t list_count;

static void add_list(const char *list)
{
    if (list_count == COUNT_OF(lists))
        die(STATUS_INVALID, "--solution is given too often: give it at most %zu times",
            COUNT_OF(lists));
    lists[list_count++] = list;
}

static void add_sizes(const char *list)
{
    struct error error = {0};

    if (!bench_add_sizes(&bench, list, &error))
        die_of(&error);
}

static bool choose_locks(const char *baseline, struct error *error)
{
    for (size_t i = 0; i < list_count; i++)
        if (!bench_add_locks(&bench, lists[i], error))
            return false;
    if (list_count == 0 && !bench_add_usual_locks(&bench, error))
        return false;
    bench.baseline = bench_add_lock(&bench, baseline, error);
    return bench.baseline != NULL;
}

static void parse(int argc, char **argv)
{
    static const char *const waits[] = {"yield", "spin", NULL};
    struct trial_settings *const settings = &bench.settings;
    const char *baseline = "pthread";
    int wait = 0;
    struct error error = {0};
    struct options options = {
        .command = "bench",
        .about = "Measure locks side by side, across forked processes."
                 "\vA lock is one that 'run-problem list mutex' shows, your own FILE.c, or a peer: "
                 "c11-tas (tas on bare C11 atomics), ck-fas or ck-ticket (Concurrency Kit's). "
                 "LOCK:spin is that lock under --wait=spin.\n\n"
                 "Try:\n"
                 "  run-problem bench --solution=adaptive --outside=200\n"
                 "  run-problem bench --solution=ticket,ticket:spin --procs=2,8"};
    const struct option_row rows[] = {
        {.help = "What is measured:"},
        {"solution", "A,B,...", "the locks (default " USUAL_LOCKS " and the peers)",
         .each = add_list},
        {"baseline", "LOCK", "what the ratios are to (default pthread)", .text = &baseline},
        {"procs", "N,M,...", "numbers of processes, 1 to 64 (default 1,2,8)", .each = add_sizes},
        {"inside", "STEPS", "work in each section; a step takes about 1 ns (default 0)",
         .integer = &settings->inside, .most = MOST_WORK},
        {"outside", "STEPS", "work between sections (default 0)", .integer = &settings->outside,
         .most = MOST_WORK},
        {"wait", "yield|spin", "spin: a spin loop never yields its core", .choice = &wait,
         .choices = waits},
        {.help = "For how long:"},
        {"duration", "SECONDS", "of each trial (default 0.1)", .real = &settings->duration,
         .most = 3600},
        {"trials", "N", "of each lock at each size (default 5)", .integer = &bench.trials,
         .least = 1, .most = MAX_TRIALS},
        {"timeout", "SECONDS", "give a lock up after this long with no entry (default 2)",
         .real = &settings->timeout, .most = 1000000},
        {.help = "What is shown:"},
        {"quiet", NULL, "no progress and no legend", .flag = &quiet},
        {"json", NULL, "one JSON object and nothing else", .flag = &json},
        {"csv", NULL, "comma-separated values and nothing else", .flag = &csv},
        page_option(&page),
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(&options, rows[i]);
    options_parse(&options, argc, argv);

    status_use_json(json);
    if (json && csv)
        die(STATUS_INVALID, "--json and --csv would share standard output: leave one out");
    if (settings->duration < LEAST_DURATION)
        die(STATUS_INVALID, "--duration=%g is too short to measure: give at least %g",
            settings->duration, LEAST_DURATION);
    if (settings->timeout == 0)
        die(STATUS_INVALID, "--timeout=0 would give up at once: give a number above 0");
    settings->never_yield = wait == 1;
    page_prepare(&page);
    if (!choose_locks(baseline, &error))
        die_of(&error);
    for (size_t i = 0; i < bench.lock_count; i++)
        page_spare(&page, "--solution", bench.locks[i].typed);
}

/* The figures are still printed if this fails. */
static void write_page(json_t *report)
{
    struct error error = {0};

    if (!page.path || page_write(&page, "bench", json_pack("{s:O}", "report", report), &error))
        return;
    complain("%s", error.message);
    bench.status = STATUS_FAILED;
    json_put(report, "verdict", json_string(status_name(bench.status)));
    json_put(report, "error", json_text(error.message));
}

enum status command_bench(int argc, char **argv)
{
    struct error error = {0};

    parse(argc, argv);
    if (!bench_plan(&bench, &error))
        die_of(&error);

    const bool ok =
        interrupt_catch(&error) && bench_measure(&bench, quiet ? NULL : bench_say_progress, &error);
    if (!quiet)
        bench_clear_progress();
    if (!ok)
        die_of(&error);

    json_t *report = bench_json(&bench);
    write_page(report);
    if (json)
        json_print(json_incref(report));
    else if (csv)
        bench_print_csv(report);
    else
        bench_say(&bench, quiet);
    json_decref(report);
    return bench.status;
}
