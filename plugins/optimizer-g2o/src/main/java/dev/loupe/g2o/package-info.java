/** The g2o library as an optimiser, through JNI. */
@NullMarked
package dev.loupe.g2o;

import org.jspecify.annotations.NullMarked;
