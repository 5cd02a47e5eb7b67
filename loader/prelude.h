/* No part of the program: it is put before each of a user's files. What GCC 12 only warns of must
 * be no error with other compilers. These cannot be flags, since a compiler refuses those that it
 * does not know. */
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wincompatible-pointer-types-discards-qualifiers"
#elif __GNUC__ >= 14
#pragma GCC diagnostic warning "-Wdeclaration-missing-parameter-type"
#endif
