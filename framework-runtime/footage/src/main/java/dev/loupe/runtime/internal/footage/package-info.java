/** Opens an input as frames, with its chapters, masks and working size. */
@NullMarked
package dev.loupe.runtime.internal.footage;

import org.jspecify.annotations.NullMarked;
