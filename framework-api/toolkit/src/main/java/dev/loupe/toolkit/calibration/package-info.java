/** Finding a camera: collecting it from a calibration file, and adjusting its unknowns with a sample of the map. */
@NullMarked
package dev.loupe.toolkit.calibration;

import org.jspecify.annotations.NullMarked;
