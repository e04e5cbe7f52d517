/** Bundle adjustment of a sample of the map together with unknowns of its camera. */
@NullMarked
package dev.loupe.toolkit.calibration;

import org.jspecify.annotations.NullMarked;
