/** Calibration files, each recognised by its content. */
@NullMarked
package dev.loupe.io.calibration;

import org.jspecify.annotations.NullMarked;
