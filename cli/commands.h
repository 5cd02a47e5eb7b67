/* The commands. Each gets its own name as argv[0], and returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "base/status.h"

enum status command_run(int argc, char **argv); /* argv[0] is the program */
enum status command_check(int argc, char **argv);
enum status command_grade(int argc, char **argv);
enum status command_check_program(int argc, char **argv);
enum status command_run_program(int argc, char **argv);
enum status command_list(int argc, char **argv);
enum status command_fork_tree(int argc, char **argv);
enum status command_lesson(int argc, char **argv);
enum status command_new(int argc, char **argv);
enum status command_source(int argc, char **argv);
enum status command_bench(int argc, char **argv);

#endif
