/** The files of every run. */
@NullMarked
package dev.loupe.exporters;

import org.jspecify.annotations.NullMarked;
