/** The stages of the frame loop, in order: tracker, mapper, scale corrector, loop detector, loop closer. */
@NullMarked
package dev.loupe.api.slam;

import org.jspecify.annotations.NullMarked;
