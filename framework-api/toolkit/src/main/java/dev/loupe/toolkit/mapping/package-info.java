/** Steps of a mapper: which keyframes overlap, and making two keyframes share their landmarks. */
@NullMarked
package dev.loupe.toolkit.mapping;

import org.jspecify.annotations.NullMarked;
