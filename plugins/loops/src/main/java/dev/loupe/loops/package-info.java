/** Place recognition and loop closing. */
@NullMarked
package dev.loupe.loops;

import org.jspecify.annotations.NullMarked;
