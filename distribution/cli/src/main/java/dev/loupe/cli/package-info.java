/** The command line. Results go to standard output; progress, warnings and errors to standard error. */
@NullMarked
package dev.loupe.cli;

import org.jspecify.annotations.NullMarked;
