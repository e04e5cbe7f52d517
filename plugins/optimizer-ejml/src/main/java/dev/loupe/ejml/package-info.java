/** Sparse Levenberg-Marquardt and dog-leg in pure Java. */
@NullMarked
package dev.loupe.ejml;

import org.jspecify.annotations.NullMarked;
