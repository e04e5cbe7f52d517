/** Map stores. Public classes work on any store, and serve other plugins too. */
@NullMarked
package dev.loupe.maps;

import org.jspecify.annotations.NullMarked;
