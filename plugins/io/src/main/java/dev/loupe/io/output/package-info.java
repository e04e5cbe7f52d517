/** The files of every run. */
@NullMarked
package dev.loupe.io.output;

import org.jspecify.annotations.NullMarked;
