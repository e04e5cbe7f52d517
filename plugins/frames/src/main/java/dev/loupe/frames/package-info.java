/** Automatic masks, the causes of breaks, and the choice of images for exports. */
@NullMarked
package dev.loupe.frames;

import org.jspecify.annotations.NullMarked;
