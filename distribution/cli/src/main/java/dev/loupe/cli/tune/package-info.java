/** Searches a pipeline's options, and validates the winner. */
@NullMarked
package dev.loupe.cli.tune;

import org.jspecify.annotations.NullMarked;
