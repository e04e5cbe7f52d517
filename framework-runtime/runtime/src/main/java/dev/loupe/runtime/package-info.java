/** The runtime's public face; start at {@link dev.loupe.runtime.Loupe}. Packages named {@code internal} may change at any time. */
@NullMarked
package dev.loupe.runtime;

import org.jspecify.annotations.NullMarked;
