/** Calibration from pictures of a chessboard. */
@NullMarked
package dev.loupe.cli.calibrate;

import org.jspecify.annotations.NullMarked;
