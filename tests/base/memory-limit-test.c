/* The limits of control groups, in made-up hierarchies. */
#include "base/memory-limit.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

#define VERSION_1(root) "9 1 0:9 " root " top rw shared:4 - cgroup cgroup rw,cpu,memory\n"
#define VERSION_2(root) "9 1 0:9 " root " top rw - cgroup2 cgroup2 rw\n"
#define OF_1 "limit_in_bytes"
#define NONE_1 "9223372036854771712"

static const struct {
    const char *groups, *mounts, *file;
    const char *limits[3]; /* in top, top/a and top/a/b */
    size_t least;
} machines[] = {
    {"5:pids:/\n4:cpu,memory:/a/b\n0::/\n", VERSION_1("/"), OF_1, {NONE_1, NONE_1, "300"}, 300},
    {"4:memory:/a/b\n", VERSION_1("/"), OF_1, {NONE_1, "200", "300"}, 200},
    {"4:memory:/a\n", VERSION_1("/"), OF_1, {"500", "400", "300"}, 400},
    {"4:memory:/box/a/b\n", VERSION_1("/box"), OF_1, {"500", NONE_1, "300"}, 300},
    {"0::/a/b\n", VERSION_2("/"), "max", {"max", "max", "300"}, 300},
    {"1:name=systemd:/\n0::/a/b\n", VERSION_2("/"), "max", {"max", "200", "max"}, 200},
    {"0::/box/a\n", VERSION_2("/box"), "max", {"500", "400", "300"}, 400},
    {"0::/\n", VERSION_2("/"), "max", {"max", "200", "300"}, SIZE_MAX},
    {"", "", "max", {"100", "200", "300"}, SIZE_MAX},
};

static void save(const char *path, const char *text)
{
    write_file(path, text, strlen(text));
}

START_TEST(the_lowest_limit_from_the_own_group_upwards_counts)
{
    static const char *const folders[] = {"top", "top/a", "top/a/b"};

    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        ck_assert_int_eq(mkdir(folders[i], 0700), 0);
        save(text_of("%s/memory.%s", folders[i], machines[_i].file), machines[_i].limits[i]);
    }
    save("groups", machines[_i].groups);
    save("mounts", machines[_i].mounts);
    ck_assert_uint_eq(cgroup_memory_limit("groups", "mounts"), machines[_i].least);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, the_lowest_limit_from_the_own_group_upwards_counts, machines);
}
