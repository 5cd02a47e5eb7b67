#include "shm/region.h"
#include "tests/support/children.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <glob.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    SIZE = 3 * 4096 + 1
};

static struct region region;
static struct error error;

static void assert_no_name_is_left(void)
{
    glob_t found;

    ck_assert_int_eq(glob(text_of("/dev/shm/ipclab-%ld-*", (long)getpid()), 0, NULL, &found),
                     GLOB_NOMATCH);
}

static void fill(int value)
{
    memset(region.base, value, region.size);
}

START_TEST(a_region_starts_as_zeros_and_shows_what_a_child_wrote)
{
    static const char zeros[SIZE];

    ck_assert(region_create(&region, SIZE, &error));
    ck_assert_int_eq(memcmp(region.base, zeros, SIZE), 0);
    ck_assert_int_eq(join(spawn(fill, 7)), 0);
    ck_assert_int_eq(((const char *)region.base)[SIZE - 1], 7);
}

START_TEST(it_is_posix_shared_memory_whose_name_is_already_gone)
{
    ck_assert(region_create(&region, SIZE, &error));
    assert_contains(read_file("/proc/self/maps"), "/dev/shm/ipclab-");
    assert_no_name_is_left();

    region_destroy(&region);
    region_destroy(&region);
    assert_lacks(read_file("/proc/self/maps"), "/dev/shm/ipclab-");
}

START_TEST(two_regions_do_not_meet)
{
    struct region other;

    ck_assert(region_create(&region, SIZE, &error) && region_create(&other, 0, &error));
    fill(7);
    ck_assert_int_eq(*(const char *)other.base, 0);
}

static void create_without_room(int me)
{
    const struct rlimit limit = {1, 1};

    (void)me;
    child_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && setrlimit(RLIMIT_FSIZE, &limit) == 0);
    child_assert(!region_create(&region, SIZE, &error) && !region.base);
    child_assert(error.kind == ERROR_FAILED && strstr(error.message, "posix_fallocate"));
}

/* The limit is set in a child, since Check writes its results to a file. */
START_TEST(lack_of_room_is_an_error_at_once_and_not_a_later_sigbus)
{
    ck_assert_int_eq(join(spawn(create_without_room, 0)), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_region_starts_as_zeros_and_shows_what_a_child_wrote);
    tcase_add_test(tests, it_is_posix_shared_memory_whose_name_is_already_gone);
    tcase_add_test(tests, two_regions_do_not_meet);
    tcase_add_test(tests, lack_of_room_is_an_error_at_once_and_not_a_later_sigbus);
}
