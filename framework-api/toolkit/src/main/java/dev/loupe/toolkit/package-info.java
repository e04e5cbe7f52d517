/** Geometry for the authors of trackers, mappers and pose solvers. The shipped parts use the same classes. */
@NullMarked
package dev.loupe.toolkit;

import org.jspecify.annotations.NullMarked;
