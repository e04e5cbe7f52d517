/** Writes a result with the installed exporters, and reads the footage again for their images. */
@NullMarked
package dev.loupe.runtime.internal.export;

import org.jspecify.annotations.NullMarked;
