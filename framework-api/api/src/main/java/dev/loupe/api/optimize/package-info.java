/** Bundle adjustment and pose graphs. */
@NullMarked
package dev.loupe.api.optimize;

import org.jspecify.annotations.NullMarked;
