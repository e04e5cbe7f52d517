/** Makes parts from their options, and names the part that failed. */
@NullMarked
package dev.loupe.runtime.internal.part;

import org.jspecify.annotations.NullMarked;
