/* Shapes: what is read, what is refused and where, and how big each family is. */
#include "base/random.h"
#include "model/fork-tree/shape.h"
#include "tests/support/suite.h"

#include <limits.h>

static struct shape shape;
static struct error error;
static char text[16384];
static size_t fault;

/* Add the shape to `text`, following the links to younger siblings and checking the others. */
static void write_out(int node)
{
    int older = SHAPE_NONE;

    append(text, sizeof text, "%s", shape.nodes[node].name);
    for (int child = shape.nodes[node].eldest; child != SHAPE_NONE;
         older = child, child = shape.nodes[child].younger) {
        ck_assert(child > node && shape.nodes[child].parent == node);
        ck_assert_int_eq(shape.nodes[child].older, older);
        append(text, sizeof text, older == SHAPE_NONE ? "(" : ",");
        write_out(child);
    }
    ck_assert_int_eq(shape.nodes[node].youngest, older);
    if (older != SHAPE_NONE)
        append(text, sizeof text, ")");
}

static const char *written(void)
{
    text[0] = '\0';
    write_out(SHAPE_ROOT);
    return text;
}

static const char *const accepted[][2] = {
    {"a", "a"},
    {"a(b(d,e),c)", "a(b(d,e),c)"},
    {" a ( b\t( d , e ) ,\nc ) ", "a(b(d,e),c)"},
    {"init(sshd-1,x_2,a.out,7)", "init(sshd-1,x_2,a.out,7)"},
    {"a(A)", "a(A)"},
    {"p1(p0)", "p1(p0)"},
};

START_TEST(a_tree_is_read_whatever_its_spacing)
{
    ck_assert_msg(shape_parse(&shape, accepted[_i][0], &fault, &error), "%s", error.message);
    ck_assert_str_eq(written(), accepted[_i][1]);
}
END_TEST

static const struct {
    const char *text;
    size_t fault;
    const char *message;
} refused[] = {
    {"", 0, "name is missing"},
    {"  ", 2, "name is missing"},
    {"(a)", 0, "name is missing"},
    {"a()", 2, "name is missing"},
    {"a(b,)", 4, "name is missing"},
    {"a(b,", 4, "name is missing"},
    {"a(b(c)", 1, "never closed"},
    {"a(b))", 4, "closes nothing"},
    {"a(b c)", 4, "',' or a ')'"},
    {"a,b", 1, "one root"},
    {"a(b)(c)", 4, "one root"},
    {"a(b,c(b))", 6, "'b' is used twice"},
    {"a(b\"c)", 3, "only ASCII letters"},
    {"a(\xc3\xa9)", 2, "only ASCII letters"},
    {"a(abcdefghijklmnopqrstuvwxyz012345)", 2, "limit is 31"},
};

START_TEST(a_refusal_points_at_the_fault)
{
    ck_assert(!shape_parse(&shape, refused[_i].text, &fault, &error));
    ck_assert_int_eq(error.kind, ERROR_INVALID);
    ck_assert_uint_eq(fault, refused[_i].fault);
    assert_contains(error.message, refused[_i].message);
}
END_TEST

START_TEST(the_limits_of_size_and_nesting_are_exact)
{
    static char bigger[sizeof text + 8];
    const bool deep = _i == 0;

    ck_assert(shape_family(&shape, SHAPE_CHAIN, deep ? SHAPE_MAX_DEPTH : 1,
                           deep ? 1 : SHAPE_MAX_PROCESSES - 1, &error));
    ck_assert(shape_parse(&shape, written(), &fault, &error));
    append(bigger, sizeof bigger, "top(%s)", text);
    ck_assert(!shape_parse(&shape, bigger, &fault, &error));
    assert_contains(error.message, deep ? "limit is 128 generations" : "limit is 1024 processes");
}
END_TEST

START_TEST(random_text_is_read_back_or_refused)
{
    static const char alphabet[] = "abcdefg((()),,  ?";
    uint64_t random = 1;
    int trees = 0;

    for (int round = 0; round < 50000; round++) {
        char input[12] = "", bare[12] = "";

        for (int left = random_between(&random, 0, 11); left > 0; left--) {
            const char next = alphabet[random_next(&random) % strlen(alphabet)];

            append(input, sizeof input, "%c", next);
            if (next != ' ')
                append(bare, sizeof bare, "%c", next);
        }
        error = (struct error){0};
        if (shape_parse(&shape, input, &fault, &error)) {
            ck_assert_str_eq(written(), bare);
            trees += shape.count > 1;
        } else if (error.kind != ERROR_INVALID || fault > strlen(input)) {
            ck_abort_msg("no proper refusal of '%s'", input);
        }
    }
    ck_assert_int_gt(trees, 20);
}
END_TEST

static const struct {
    enum shape_family family;
    int depth, width;
    const char *expected; /* NULL if it is past a limit */
} families[] = {
    {SHAPE_CHAIN, 0, 1, "p0"},
    {SHAPE_CHAIN, 3, 1, "p0(p1(p2(p3)))"},
    {SHAPE_CHAIN, 2, 2, "p0(p1(p2),p3(p4))"},
    {SHAPE_FAN, 1, 3, "p0(p1,p2,p3)"},
    {SHAPE_FAN, 2, 2, "p0(p1,p2(p3,p4))"},
    {SHAPE_BALANCED, 2, 2, "p0(p1(p2,p3),p4(p5,p6))"},
    {SHAPE_CHAIN, SHAPE_MAX_DEPTH + 1, 1, NULL},
    {SHAPE_FAN, 1, SHAPE_MAX_PROCESSES, NULL},
    {SHAPE_BALANCED, 10, 2, NULL},
    {SHAPE_BALANCED, 64, INT_MAX, NULL},
    {SHAPE_BALANCED, INT_MAX, INT_MAX, NULL},
};

START_TEST(a_family_has_its_shape_or_is_refused)
{
    const bool ok =
        shape_family(&shape, families[_i].family, families[_i].depth, families[_i].width, &error);

    ck_assert_pstr_eq(ok ? written() : NULL, families[_i].expected);
    ck_assert_int_eq(error.kind, ok ? ERROR_NONE : ERROR_INVALID);
}
END_TEST

START_TEST(each_iteration_of_the_loop_doubles_the_tree)
{
    ck_assert(shape_loop(&shape, 3, &error));
    ck_assert_str_eq(written(), "p0(p1(p3(p7),p5),p2(p6),p4)");
    ck_assert(shape_loop(&shape, SHAPE_MAX_FORKS, &error));
    ck_assert_int_eq(shape.count, SHAPE_MAX_PROCESSES);
    for (int node = 1; node < shape.count; node++)
        ck_assert_int_eq(node >> shape.nodes[node].iteration, 1);
    ck_assert(!shape_loop(&shape, SHAPE_MAX_FORKS + 1, &error));
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_tree_is_read_whatever_its_spacing, accepted);
    add_table_test(tests, a_refusal_points_at_the_fault, refused);
    tcase_add_loop_test(tests, the_limits_of_size_and_nesting_are_exact, 0, 2);
    tcase_add_test(tests, random_text_is_read_back_or_refused);
    add_table_test(tests, a_family_has_its_shape_or_is_refused, families);
    tcase_add_test(tests, each_iteration_of_the_loop_doubles_the_tree);
}
