/** The result of a run, and the writing of it. */
@NullMarked
package dev.loupe.api.output;

import org.jspecify.annotations.NullMarked;
