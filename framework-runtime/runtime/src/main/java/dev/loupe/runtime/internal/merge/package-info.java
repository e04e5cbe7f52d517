/** The verifying of joins between saved maps, here or elsewhere. */
@NullMarked
package dev.loupe.runtime.internal.merge;

import org.jspecify.annotations.NullMarked;
