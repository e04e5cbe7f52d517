/** Saved maps. */
@NullMarked
package dev.loupe.runtime.internal.map;

import org.jspecify.annotations.NullMarked;
