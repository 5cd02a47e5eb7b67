AC_PREREQ([2.69])
AC_INIT([ipclab], [1.1.0])
AC_CONFIG_SRCDIR([cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
: "${ARFLAGS=cr}" "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG

AC_CHECK_HEADERS([linux/futex.h], [],
  [AC_MSG_ERROR([ipclab needs Linux; on macOS or Windows use a Linux container or WSL 2])])
AC_CHECK_HEADERS([argp.h xxhash.h], [],
  [AC_MSG_ERROR([a header is missing; ./bootstrap installs or names the packages])])
AC_SEARCH_LIBS([shm_open], [rt])
AC_SEARCH_LIBS([sem_open], [pthread])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([sqrt], [m])

# PTHREAD_MUTEX_ROBUST is an enum in glibc, so #ifdef cannot find it.
AC_CHECK_DECLS([PTHREAD_MUTEX_ROBUST, pthread_mutex_clocklock, sigabbrev_np], [],
  [AC_MSG_ERROR([ipclab needs glibc 2.32 or later])],
  [[#define _GNU_SOURCE
    #include <pthread.h>
    #include <string.h>]])

PKG_CHECK_MODULES([JANSSON], [jansson >= 2.11])
PKG_CHECK_MODULES([DW], [libdw >= 0.171 libelf])
PKG_CHECK_MODULES([CURSES], [ncursesw])
PKG_CHECK_MODULES([CAPSTONE], [capstone >= 4],
  [AC_DEFINE([HAVE_CAPSTONE], [1], [Define if Capstone can decode machine code.])],
  [AC_MSG_WARN([Capstone is missing: on x86-64, a check of a whole program will need more states])])
PKG_CHECK_MODULES([CHECK], [check >= 0.15], [],
  [AC_MSG_WARN([Check is missing: the program will build, but not its tests])])
PKG_CHECK_MODULES([VTERM], [vterm >= 0.1], [have_vterm=yes],
  [AC_MSG_WARN([libvterm is missing: make check will not test the screens of --live and --step])])
AM_CONDITIONAL([HAVE_VTERM], [test "x$have_vterm" = xyes])

# Concurrency Kit's spin locks are all in its headers. They are peers in `run-problem bench`.
AC_CHECK_HEADERS([ck_spinlock.h])

# The man page is made by running the program.
AM_CONDITIONAL([CROSS_COMPILING], [test "x$cross_compiling" = xyes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
