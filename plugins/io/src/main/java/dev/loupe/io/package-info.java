/** Inputs, calibration files and outputs. */
@NullMarked
package dev.loupe.io;

import org.jspecify.annotations.NullMarked;
