/** Checks of a finished result against evidence that it was not fitted to. */
@NullMarked
package dev.loupe.checks;

import org.jspecify.annotations.NullMarked;
