# One non-recursive build. Each folder's build.am adds its files to these lists:
#
#   sources     the lab itself
#   solutions   solution files, in teaching order; compiled, and embedded so that stories can quote them
#   api         the headers that a solution may include
#   starters    what `run-problem new` prints; embedded, and installed to be read
#   embedded    other text that the program carries (see base/embedded.h)
sources =
solutions =
api =
starters =
embedded = $(starters)
check_PROGRAMS =
EXTRA_PROGRAMS =
script_tests =
EXTRA_DIST = bootstrap build-aux/embed.sh build-aux/packages.sh docs CONTRIBUTING.md README.md $(embedded) $(script_tests)
CLEANFILES = embedded.c $(EXTRA_PROGRAMS)

# CI sets STRICT to make warnings fatal. A user's build never does.
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir) -I$(srcdir)/include \
	$(JANSSON_CFLAGS) $(DW_CFLAGS) $(CAPSTONE_CFLAGS) \
	$(CURSES_CFLAGS) $(CHECK_CFLAGS) $(VTERM_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -Wall -Wextra $(STRICT)

# Nothing refers to a solution by name: each registers itself, so the whole archive is linked.
# A user's solution is loaded with dlopen and calls back into the program, hence -rdynamic.
# Lazy binding would run the dynamic linker on an explored stack, hence -z now.
AM_LDFLAGS = -rdynamic -Wl,-z,now -Wl,--whole-archive,libipclab.a,--no-whole-archive
lab_libs = libipclab.a $(JANSSON_LIBS) $(DW_LIBS) $(CAPSTONE_LIBS) $(CURSES_LIBS)

noinst_LIBRARIES = libipclab.a
libipclab_a_SOURCES = $(sources) $(solutions) $(api)
nodist_libipclab_a_SOURCES = embedded.c

bin_PROGRAMS = run-problem
run_problem_SOURCES = cli/main.c
run_problem_LDADD = $(lab_libs)

embedded.c: $(solutions) $(api) $(embedded) build-aux/embed.sh Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/build-aux/embed.sh $(srcdir) \
		$(solutions) $(api) $(embedded) >$@.tmp && mv $@.tmp $@

include base/build.am
include shm/build.am
include model/build.am
include procs/build.am
include procs/lessons/build.am
include procs/fork-tree/build.am
include explore/build.am
include problems/build.am
include programs/build.am
include examples/build.am
include views/build.am
include cli/build.am
include loader/build.am
include views/html/build.am
include views/terminal/build.am
include packaging/build.am
include tests/build.am
include tests/problems/bench/build.am
include tests/examples/build.am
include tests/explore/build.am
include tests/browser/build.am
include tests/faults/build.am
include tests/cli/grade/build.am
include tests/fuzz/build.am
include tests/soak/build.am
include tests/views/build.am
include tests/views/html/build.am
include tests/procs/lessons/build.am
include tests/loader/build.am
include tests/model/build.am
include tests/packaging/build.am
include tests/problems/registry/build.am
include tests/problems/build.am
include tests/procs/build.am
include tests/cli/run/build.am
include tests/shm/build.am
include tests/views/terminal/build.am
include tests/procs/fork-tree/build.am
include tests/programs/build.am
