/** Optimisation problems in the files that other tools use. */
@NullMarked
package dev.loupe.cli.problem;

import org.jspecify.annotations.NullMarked;
