/** Lens models. */
@NullMarked
package dev.loupe.cameras;

import org.jspecify.annotations.NullMarked;
