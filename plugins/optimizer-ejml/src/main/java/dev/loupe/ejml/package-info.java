/** Sparse Levenberg-Marquardt on EJML's Cholesky factorisation. */
@NullMarked
package dev.loupe.ejml;

import org.jspecify.annotations.NullMarked;
