/** Calibration files, each recognised by its content. */
@NullMarked
package dev.loupe.formats;

import org.jspecify.annotations.NullMarked;
