/** The embedding API; start at {@link dev.loupe.runtime.Loupe}. Packages named {@code internal} may change. */
@NullMarked
package dev.loupe.runtime;

import org.jspecify.annotations.NullMarked;
