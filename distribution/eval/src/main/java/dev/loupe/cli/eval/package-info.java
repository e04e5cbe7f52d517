/** Scoring a trajectory against ground truth, apart from any pipeline. */
@NullMarked
package dev.loupe.cli.eval;

import org.jspecify.annotations.NullMarked;
