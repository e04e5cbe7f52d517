/** Choosing among the installed inputs, calibrations and exporters. */
@NullMarked
package dev.loupe.runtime.internal.io;

import org.jspecify.annotations.NullMarked;
