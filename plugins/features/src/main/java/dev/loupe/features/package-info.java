/** Detectors, descriptors and matchers. */
@NullMarked
package dev.loupe.features;

import org.jspecify.annotations.NullMarked;
